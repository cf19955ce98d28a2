#pragma once

#include "idisp/base/bytes.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/backdrop.hpp"
#include "idisp/layout/place/text_fit.hpp"

#include <map>

namespace idisp::layout {

/// Collects the display's objects for a screen. Each item's type adds its own, from the bottom up.
class ScreenBuilder {
public:
    ScreenBuilder(Source& source, const Layout& layout, const intelligent::Firmware& firmware, Artwork& artwork);

    PlacedScreen build(std::size_t screen);
    /// The ids for objects that the layout does not list itself.
    IdPool& spare_ids() { return spare_ids_; }
    /// For each picture so far, where all of its image lies, also what is transparent.
    std::map<const Item*, Rect>& image_boxes() { return image_boxes_; }

    // The rest is for the types.
    [[nodiscard]] Source& source() const { return source_; }
    [[nodiscard]] const intelligent::Firmware& firmware() const { return firmware_; }
    [[nodiscard]] const Theme& theme() const { return layout_.theme; }
    [[nodiscard]] Artwork& artwork() const { return artwork_; }
    /// A picture of what has been added so far.
    const Bitmap& beneath();
    /// The colour that lies beneath all of the box, if there is just one, and something has been drawn in it.
    std::optional<Rgba> color_beneath(Rect box);
    Rgba mean_color_beneath(Rect box);
    /// The colour for a text in this box: its own, or else one that can be read on its background or on what lies
    /// beneath.
    Rgba text_color(std::optional<Rgba> own, std::optional<Rgba> background, Rect box);
    /// See `Layout::is_only_drawn`.
    [[nodiscard]] bool is_only_drawn(std::optional<int> target) const;

    /// The item's first object gets its id, and further ones get spare ids. Null after reporting that the protocol
    /// has no room for the object. The pointer holds until the next is added.
    Placed* add(const Item& item, ObjectType type, Rect box, const intelligent::ObjectData& data);
    /// One for each look. They must be the item's first objects. `area` is where their characters are drawn.
    void add_live_labels(const Item& item, Rect box, Rect area, const std::vector<intelligent::LabelData>& looks,
                         bool is_open_ended = false);
    void add_rectangle(const Item& item, Rect box, Rgb565 color);
    void add_patch(const Item& item, Patch patch);
    void add_rounded_box(const Item& item, Rect box, const BoxStyle& style);
    /// Adds a button that only takes the presses for what has been drawn in its box. `finish` gives it its bitmaps,
    /// once the whole screen is there.
    void add_press_area(const Item& item, Rect box, const intelligent::ButtonData& data,
                        std::function<void(Placed&, const Bitmap& screen)> finish);

    /// False after reporting that a text or data of this many bytes is more than an object holds.
    bool check_length(const Item& item, std::size_t bytes);
    /// `can_resize` says that the item has an image.
    void warn_if_off_screen(const Item& item, Rect box, bool can_resize = false);
    /// Why a label is not shown whole. Its text takes `needed`, and draws on `ink`.
    [[nodiscard]] std::optional<TextFlaw> label_flaw(const Item& item, Rect box, Size needed, Rect ink) const;

private:
    void place(const Item& item);
    Placed* add_bytes(const Item& item, ObjectType type, Rect box, Bytes data);
    Placed& append(const Item& item, intelligent::Object object);
    void count_art(const Item& item, Size size);

    Source& source_;
    const Layout& layout_;
    const intelligent::Firmware& firmware_;
    Artwork& artwork_;
    IdPool spare_ids_;
    std::int64_t art_pixels_ = 0;
    std::map<const Item*, Rect> image_boxes_;

    std::size_t screen_number_ = 0;
    PlacedScreen screen_;
    std::optional<Backdrop> backdrop_;
    std::vector<std::function<void()>> when_complete_;
};

} // namespace idisp::layout
