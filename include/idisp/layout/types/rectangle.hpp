#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/place/art.hpp"

namespace idisp::layout {

/// A filled box. With round corners or a border it is a card, which idisp draws.
struct Rectangle : TypeDefaults {
    BoxStyle style;
    bool is_outline = false;

    static ItemType type();
    static Rectangle read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
};

} // namespace idisp::layout
