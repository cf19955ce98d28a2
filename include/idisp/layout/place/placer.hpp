#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/backdrop.hpp"
#include "idisp/layout/place/faces.hpp"
#include "idisp/layout/place/text_fit.hpp"

namespace idisp::text {
class Paragraphs;
}

namespace idisp::layout {

/// Turns a layout's items into objects: works out sizes, makes faces and cuts pictures.
class Placer {
public:
    Placer(Source& source, const Layout& layout, const display::Firmware& firmware, Artwork& artwork);

    PlacedScreen place(std::size_t screen);
    /// The ids for objects that the layout does not list itself.
    IdPool& spare_ids() { return spare_ids_; }

private:
    void place(const Item& item);
    void place_by_type(const Item& item);
    void place_picture(const Item& item);
    Rect picture_box(const Item& item, Size image);

    // Labels and bars in the built-in font: placer_labels.cpp.
    void place_label(const Item& item);
    void add_aligned_lines(const Item& item, Rect box, display::LabelData label);
    void place_live_label(const Item& item);
    [[nodiscard]] std::optional<TextFlaw> label_flaw(const Item& item, Rect box, Size needed, Rect ink) const;
    void place_bar(const Item& item);

    // What is blended with the things beneath it: placer_art.cpp.
    void place_rounded_box(const Item& item, Rect box, int radius, Rgba color);
    void place_soft_picture(const Item& item);
    using Typesetter = std::function<text::Paragraphs(int size)>;
    void place_font_text(const Item& item);
    void place_font_label(const Item& item, const Typesetter& set_in_size);
    void place_font_button(const Item& item, const Typesetter& set_in_size);
    void place_font_image_button(const Item& item, const Typesetter& set_in_size);
    void count_art(const Item& item, Size size);
    void add_patch(const Item& item, Patch patch);
    void add_touch_area(const Item& item, Rect box, int radius, Rgba color);
    void make_press_faces();
    const Bitmap& beneath();

    // Buttons and sliders: placer_controls.cpp.
    void place_button(const Item& item);
    bool check_generated_size(const Item& item, Rect box);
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
    FaceStyle style_for(const Item& item, Rect box);
    void add_button(const Item& item, display::ButtonData button, Rect box, Look up, Look down);

    void add(const Item& item, ObjectType type, Rect box, Bytes data,
             std::vector<std::optional<display::Slot>> slots = {}, Rect bitmap_box = {});
    void warn_if_off_screen(const Item& item, Rect box);

    /// A button whose faces can be made only when the whole screen is known.
    struct TouchArea {
        std::size_t index = 0;
        int radius = 0;
        Rgba color;
    };

    Source& source_;
    const Layout& layout_;
    const display::Firmware& firmware_;
    Artwork& artwork_;
    IdPool spare_ids_;
    PlacedScreen screen_;
    std::vector<ButtonFaces> faces_;
    bool has_art_ = false; ///< If so, its plain pictures may be sent as art too. Otherwise its bytes must not change.
    std::size_t screen_number_ = 0;
    std::optional<Backdrop> backdrop_;
    std::vector<TouchArea> touch_areas_;
    std::int64_t art_pixels_ = 0;
};

std::string off_screen_message(const Item& item, Rect box);

/// How far a caption that is not centred stays from the edge of its button.
constexpr int caption_margin = 8;
/// Where a caption of this size stands on a button.
Rect caption_box(const Item& button, Size caption, Rect box);
/// The size of a generated button that is given none.
Size default_button_size(Size caption);

/// The size of the ink: `measure` without the gap after the last character.
Size ink_size(ByteView text, const display::TextStyle& style);

} // namespace idisp::layout
