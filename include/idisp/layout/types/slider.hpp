#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/slider_scale.hpp"

namespace idisp::layout {

struct Slider : TypeDefaults {
    ImageSource image;
    Rgba color;
    int radius = 0;
    bool is_groove = false; ///< It is drawn as under a theme.
    std::optional<Range> range;
    int steps = SliderScale().steps;

    static ItemType type();
    static Slider read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const;
    [[nodiscard]] std::vector<ImageSource> images() const { return {image}; }

private:
    [[nodiscard]] Rect generated_box(const Item& item, const intelligent::Firmware& firmware) const;
    /// False after reporting that a slider cannot have this size.
    bool check_size(const Item& item, Source& source, Size size) const;
};

} // namespace idisp::layout
