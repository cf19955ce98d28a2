#pragma once

#include "idisp/base/source.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/layout/read/keys.hpp"
#include "idisp/layout/slider_scale.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/text/installed_fonts.hpp"

namespace idisp::layout {

/// Where an object's bitmap comes from: a file, a number, or neither.
struct Face {
    std::optional<std::string> image;
    std::optional<display::BitmapNumber> bitmap;
    Offset at{};

    [[nodiscard]] bool given() const { return image || bitmap; }
    [[nodiscard]] bool is_svg() const { return lower_case(image.value_or("")).ends_with(".svg"); }
};

/// An object as the layout describes it. Texts are in code page 437.
struct Item {
    ItemType type = ItemType::rectangle;
    Offset at{};
    bool broken = false; ///< It has an error, so that further complaints would only be consequences.
    /// Where it stands in the file. Items on several screens that have this in common are one object, with one id.
    Offset written_at{};

    display::ObjectId id{};
    bool id_given = false;
    std::string name;
    Point origin;
    std::optional<int> width;
    std::optional<int> height;
    bool size_is_own = false; ///< Its width or height is written in it, and so is meant for it.
    std::optional<Bytes> data;

    std::optional<Rgba> color;
    std::optional<Rgba> background;
    int scale = 1;
    int hspacing = 1;
    int vspacing = 1;
    Bytes text; ///< For an interactive label or a bar, its sample.
    Offset text_at{};
    std::optional<int> chars;
    Words rows; ///< The name of each line of an interactive label, if they have their own.
    std::optional<Align> align;
    std::optional<Align> valign;
    /// With fonts, the text is drawn as a picture from `unicode`, and `text` is empty.
    Words fonts;
    Offset font_at{};
    int font_size = 16;
    std::optional<text::Weight> weight;
    std::string unicode;
    Overflow overflow = Overflow::spill;
    std::optional<Range> range;

    Face face;
    Face pressed;
    ImageOptions image_options;
    std::optional<int> text_x;
    std::optional<int> text_y;
    std::optional<int> text_scale;
    std::optional<Rgba> text_color;
    std::optional<int> radius;
    int border = 0;
    std::optional<Rgba> border_color;
    std::optional<Rgba> tint;
    /// Its image's soft edges are blended with what lies beneath, and not made either opaque or transparent.
    bool blends = false;
    std::optional<int> target;

    /// Whether idisp has to draw it against what lies beneath.
    [[nodiscard]] bool is_artwork() const {
        return !fonts.empty() || blends || (type == ItemType::rectangle && (radius > 0 || border > 0));
    }
    [[nodiscard]] Rect box(Size natural) const {
        return Rect::at(origin, {width.value_or(natural.width), height.value_or(natural.height)});
    }
};

struct Page {
    Offset at{};
    std::string name;
    std::optional<Rgba> background;
    std::vector<Item> items;
};

struct Layout {
    const display::Firmware* firmware = nullptr; ///< Null if the file names none.
    std::vector<Page> screens;
    std::vector<Bitmap> bitmaps;

    /// For messages: the screen's name in quotes, or its number if it has no name or is not in the layout.
    [[nodiscard]] std::string describe_screen(std::size_t screen) const;
    /// Whether the item is a screenbutton for its own screen on a firmware that cannot stay there, and so gets no
    /// touches.
    [[nodiscard]] bool is_only_drawn(const Item& item, std::size_t screen, const display::Firmware& on) const;
    /// The id of the invisible screenbuttons that pass over screens on the way to a target. No item has it.
    [[nodiscard]] display::ObjectId passing_id() const;
};

/// Hands out the lowest ids that a layout has not used.
class IdPool {
public:
    void reserve(display::ObjectId id) { used_[static_cast<std::size_t>(id)] = true; }

    /// Wraps round, but a display's store is full long before.
    display::ObjectId take();

private:
    std::vector<bool> used_ = std::vector<bool>(65536);
    std::size_t next_ = 0;
};

/// Reads a layout without opening its images. Problems go to `source`; only a syntax error throws.
Layout read_layout(Source& source);

} // namespace idisp::layout
