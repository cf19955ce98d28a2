#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"

namespace idisp::layout {

/// "source", "field", "stale" and "urgent".
Keys feed_keys();
Feed read_feed(KeyReader& keys, std::size_t rows = 0);

/// "sample", after checking that the shape can show it.
std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape);

} // namespace idisp::layout
