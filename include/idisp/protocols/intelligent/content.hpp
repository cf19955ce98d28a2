#pragma once

#include "idisp/protocols/intelligent/stream.hpp"

namespace idisp::intelligent {

/// A position in `Content::bitmaps`.
enum class Slot : std::uint32_t {};

/// An object whose bitmaps may not have numbers yet.
struct LinkableObject {
    Object object;

    /// For each of the type's bitmap fields, the slot of its bitmap. Without a slot, the data has the number already.
    std::vector<std::optional<Slot>> slots;
};

/// A compiled layout: everything for a display, except which numbers the bitmaps will get there.
struct Content {
    const Firmware* firmware = &documented_firmware;
    std::vector<Bitmap> bitmaps;
    std::vector<std::vector<LinkableObject>> screens;

    /// The one bitmap that must get a certain number, for a firmware whose sliders draw no other.
    struct Pin {
        Slot slot{};
        BitmapNumber number{};
    };
    std::optional<Pin> pin;

    [[nodiscard]] const Bitmap& at(Slot slot) const { return bitmaps.at(static_cast<std::size_t>(slot)); }

    /// Without a slot this gives the filler: one transparent pixel, which only serves to use up a bitmap number.
    [[nodiscard]] const Bitmap& at_or_filler(std::optional<Slot> slot) const;
};

/// The bitmaps to append to a store, in order. A gap in front of a pinned number takes a filler.
using Uploads = std::vector<std::optional<Slot>>;

/// Orders `slots` for a store whose next number is `next`, so that the pinned bitmap gets its number. If that bitmap is
/// among the slots, `next` must not be higher than its number.
Uploads order_uploads(const Content& content, const std::vector<Slot>& slots, int next);

/// The screens, with the bitmaps' numbers written into the objects. `numbers` has one for each slot.
Config link(const Content& content, const std::vector<BitmapNumber>& numbers);

/// A config does not change the number of the screen that is shown, and without that screen the display is orange and
/// dead. This adds screens until there is one of that number, if the firmware allows it. Screen k then stands for
/// screen k modulo the number of the real ones.
Config with_screen(Config config, std::optional<int> shown, const Firmware& firmware);
/// Whether a display that shows this screen is dead with this config.
bool lacks_screen(const Config& config, std::optional<int> shown);

/// The bitmaps that the content expects to find on the display, in rising order.
std::vector<BitmapNumber> foreign_bitmaps(const Content& content);

/// The content that shows the same as these screens with these bitmaps, whose positions are their numbers. It has only
/// the bitmaps that are drawn.
Content to_content(const Config& config, const std::vector<Bitmap>& bitmaps, const Firmware& firmware);

/// The config with the bitmaps numbered from `first`. `with_bitmaps` puts `delete bitmaps` and the bitmaps in
/// front, with fillers up to `first`.
Stream to_stream(const Content& content, BitmapNumber first, bool with_bitmaps);

} // namespace idisp::intelligent
