#pragma once

#include "idisp/display/objects.hpp"

/// Layouts: from JSON to what a display needs. Nothing here knows a port.
namespace idisp::layout {

using display::ObjectType;

/// What an object of a layout can be. Whatever depends on the type is a switch without a default, so the compiler
/// names each place that a new one has to be added to.
enum class ItemType : std::uint8_t { rectangle, button, label, picture, screenbutton, slider, interactivelabel, bar };

/// In the order of the enumerators.
const std::vector<ItemType>& item_types();
Words item_type_names();
std::optional<ItemType> find_item_type(std::string_view name);
std::string name_of(ItemType type);
/// The type of the object that the display gets for it, which carries its id.
ObjectType sent_as(ItemType type);

} // namespace idisp::layout
