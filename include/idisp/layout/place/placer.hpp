#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/faces.hpp"

namespace idisp::layout {

/// An object for the display, and where in the layout it came from.
struct Placed {
    display::LooseObject loose;
    const Item* item = nullptr; ///< Null for an object that no item stands for, such as a background.
    Offset at{};

    /// Where its bitmap is drawn, as far as that is known.
    Rect bitmap_box{};
};

using PlacedScreen = std::vector<Placed>;

/// Turns a layout's items into objects: works out sizes, makes faces and cuts pictures.
class Placer {
public:
    Placer(Source& source, const Layout& layout, const display::Firmware& firmware, Artwork& artwork);

    PlacedScreen place(const Page& page);
    /// The ids for objects that the layout does not list itself.
    IdPool& spare_ids() { return spare_ids_; }

private:
    void place(const Item& item);
    void place_by_type(const Item& item);
    void place_label(const Item& item);
    void place_bar(const Item& item);
    void place_picture(const Item& item);
    void place_button(const Item& item);
    void place_slider(const Item& item);

    /// A face by number, or with pixels that are yet to be stored.
    struct Look {
        std::optional<Bitmap> pixels;
        display::BitmapNumber number{};
    };
    std::optional<Look> look_of(const Face& face, const Item& item);
    std::optional<display::Slot> slot_for(Look look);
    void keep_off_edges(Look& look, const Item& item, int scale) const;
    bool check_drawable(const Look& look, const Item& item, Offset at);
    void add_caption(display::ButtonData& button, const Item& item, Rect box);
    [[nodiscard]] FaceStyle style_for(const Item& item, Rect box) const;

    void add(const Item& item, ObjectType type, Rect box, Bytes data,
             std::vector<std::optional<display::Slot>> slots = {}, Rect bitmap_box = {});
    void warn_if_off_screen(const Item& item, Rect box);

    Source& source_;
    const display::Firmware& firmware_;
    Artwork& artwork_;
    IdPool spare_ids_;
    PlacedScreen screen_;
    std::vector<ButtonFaces> faces_;
};

/// The size of the ink: `measure` without the gap after the last character.
Size ink_size(ByteView text, const display::TextStyle& style);

} // namespace idisp::layout
