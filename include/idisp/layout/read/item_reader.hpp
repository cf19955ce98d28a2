#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/layout/model.hpp"

#include <functional>

namespace idisp::layout {

/// Turns a screen's name or number into its position, or throws.
using ScreenFinder = std::function<std::size_t(std::string_view)>;

/// No value if not even the type can be made out.
std::optional<Item> read_item(Source& source, const Json& json, const ScreenFinder& find_screen);

/// Warns of keys that the item's type has, but that do nothing beside its other keys.
void warn_of_idle_keys(const Fields& fields, const Item& item);

/// These also serve for screens. "none" counts as no background.
std::string read_name(const Fields& fields);
std::optional<Rgba> read_background(const Fields& fields);
Bytes parse_hex(std::string_view text);

} // namespace idisp::layout
