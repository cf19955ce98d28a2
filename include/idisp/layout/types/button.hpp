#pragma once

#include "idisp/layout/types/lettering.hpp"

namespace idisp::layout {

/// Sends an event when it is touched.
struct Button : Details {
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

    static Button read(KeyReader& keys);
    static Button read(KeyReader& keys, Rgba usual_color);
    void place(const Item& item, ScreenBuilder& screen) const override;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& described) const override;
    [[nodiscard]] std::vector<ImageSource> images() const override { return {image, pressed_image}; }
    [[nodiscard]] std::string gist() const override { return caption.first_line(); }
};

/// The item for a button that belongs to a live object. `key` is what the owner's shape is told at a press.
Item own_button(const Item& owner, const std::string& key, const std::string& name, Rect box, const Button& button);

} // namespace idisp::layout
