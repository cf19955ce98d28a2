#pragma once

#include "idisp/layout/types/lettering.hpp"

namespace idisp::layout {

/// Sends an event when it is touched.
struct Button : TypeDefaults {
    ImageSource image;
    ImageSource pressed_image;
    int scale = 1;
    Rgba color; ///< With `radius`, for a face that idisp draws.
    int radius = 0;
    int border = 0;
    Rgba border_color = black;
    bool is_invisible = false; ///< It only takes the touches for another object.
    Lettering caption;
    std::optional<int> text_x;
    std::optional<int> text_y;
    std::optional<int> text_scale;
    Rgba text_color;
    std::optional<int> target; ///< Only a screenbutton has one.

    static ItemType type();
    static Button read(KeyReader& keys);
    static Button read(KeyReader& keys, Rgba usual_color);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& described) const;
    [[nodiscard]] std::vector<ImageSource> images() const { return {image, pressed_image}; }
    [[nodiscard]] std::string gist() const { return caption.first_line(); }
};

/// A button that belongs to a live object. It becomes an item of its own.
struct OwnButton {
    std::string key; ///< What the owner's shape is told at a press.
    std::string name;
    Rect box;
    Button button = {};
};

/// A button that goes to another screen.
struct Screenbutton : Button {
    static ItemType type();
    static Screenbutton read(KeyReader& keys);
};

} // namespace idisp::layout
