#pragma once

#include "idisp/display/content.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/layout/place/art.hpp"

#include <variant>

namespace idisp::layout {

/// An object for the display, and where in the layout it came from.
struct Placed {
    display::LinkableObject linkable;
    const Item* item = nullptr; ///< Null for an object that no item stands for, such as a background.
    Offset at{};
    /// Where its bitmap is drawn, as far as that is known.
    Rect bitmap_box{};
    /// Art has only a box, until the stage that fits the screens chooses the objects for it.
    std::variant<std::monostate, Patch, RoundedBox> art = {};
    /// A button whose faces change nothing, unless it is pressed.
    bool only_takes_presses = false;
    int joined_with = 0; ///< How many other pieces of art share its bitmap.

    [[nodiscard]] const display::Object& object() const { return linkable.object; }
};
using PlacedScreen = std::vector<Placed>;

} // namespace idisp::layout
