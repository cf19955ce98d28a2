#pragma once

#include "idisp/layout/types/lettering.hpp"

namespace idisp::layout {

/// "color", "background" and "scale", which a live label has too.
Keys label_look_keys();

/// A fixed text.
struct Label : TypeDefaults {
    Lettering lettering;
    std::optional<Rgba> color;
    std::optional<Rgba> background;
    int scale = 1;

    static ItemType type();
    static Label read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    [[nodiscard]] std::string gist() const { return lettering.first_line(); }

private:
    [[nodiscard]] intelligent::LabelData data_at(int at_scale, Rgba ink = black) const;
    void place_in_font(const Item& item, ScreenBuilder& screen) const;
    void place_in_built_in_font(const Item& item, ScreenBuilder& screen) const;
    void add_aligned_lines(const Item& item, ScreenBuilder& screen, intelligent::LabelData data) const;
};

} // namespace idisp::layout
