#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"

/// The object types. Each is a file of this folder.
namespace idisp::layout {

ItemType rectangle_type();
ItemType button_type();
ItemType label_type();
ItemType picture_type();
ItemType screenbutton_type();
ItemType slider_type();
ItemType live_label_type();
ItemType number_type();
ItemType bar_type();
ItemType lamp_type();
ItemType toggle_type();
ItemType chart_type();
ItemType keypad_type();

/// The type, whose objects' keys are read by `Own::read`.
template <typename Own>
ItemType read_as(ItemType type) {
    type.read = [](KeyReader* keys) -> std::shared_ptr<const Details> {
        return std::make_shared<Own>(keys != nullptr ? Own::read(*keys) : Own());
    };
    return type;
}

/// The keys of a feed, and "urgent".
Keys live_keys();
/// "min", "max", and those for publishing what a button makes of its number.
Keys adjustable_keys();

/// "sample" or else a time for a "clock", after checking that the shape can show it.
std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape);

} // namespace idisp::layout
