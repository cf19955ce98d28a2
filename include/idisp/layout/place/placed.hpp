#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/place/art.hpp"
#include "idisp/layout/place/tiles.hpp"
#include "idisp/protocols/intelligent/content.hpp"

#include <variant>

namespace idisp::layout {

/// An object for the display, and where in the layout it came from.
struct Placed {
    intelligent::LinkableObject linkable;
    const Item* item = nullptr; ///< Null for an object that no item stands for, such as a background.
    Offset at{};
    Rect bitmap_box;            ///< Where its bitmap is drawn, as far as that is known.
    Rect live_area;             ///< Where the characters of a live label or a bar are drawn.
    bool is_open_ended = false; ///< A live label without "chars": see `widen_open_labels`.
    /// What idisp draws itself is no object yet. `encode_art` cuts it into tiles, and makes an object of each.
    std::variant<std::monostate, Patch, RoundedBox, Tile> art;
    bool only_takes_presses = false;  ///< A button or a slider that changes nothing, unless it is pressed.
    bool has_numbered_bitmap = false; ///< The layout gives it by number, so idisp must not change it.
    int joined_with = 0;              ///< How many other patches share its bitmap.

    [[nodiscard]] const intelligent::Object& object() const { return linkable.object; }
    [[nodiscard]] bool is_art() const { return !std::holds_alternative<std::monostate>(art); }
    /// It is given as `data`, and is sent as it is.
    [[nodiscard]] bool is_raw() const { return item != nullptr && item->data; }
    /// No value if it has no such bitmap, or if only the display has it.
    [[nodiscard]] std::optional<intelligent::Slot> slot(std::size_t index) const {
        return index < linkable.slots.size() ? linkable.slots[index] : std::nullopt;
    }
};
using PlacedScreen = std::vector<Placed>;

// These take a button that is not given as `data`.
intelligent::ButtonData button_data(const Placed& button, const intelligent::Firmware& firmware);
/// A label that looks like the button's caption.
Placed caption_as_label(const Placed& button, intelligent::ObjectId id, const intelligent::Firmware& firmware);
/// A picture that looks like the button without its caption. It also takes a slider, and leaves out the knob.
Placed face_as_picture(const Placed& button, intelligent::ObjectId id, const intelligent::Firmware& firmware);

/// Each text paints all of its label's room, in order to erase the text before it. A label without "chars" gets the
/// room that is free at its right: up to the next object, or to the edge of what it lies on. This widens the
/// `live_area` of each such label.
void widen_open_labels(PlacedScreen& screen);

} // namespace idisp::layout
