#pragma once

#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {

/// No value if not even the type can be made out.
std::optional<Item> read_item(Source& source, const Json& json, const ItemContext& context);

} // namespace idisp::layout
