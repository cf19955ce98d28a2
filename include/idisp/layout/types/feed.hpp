#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"

namespace idisp::layout {

/// The keys of a feed, and "urgent".
Keys live_keys();

/// "sample", after checking that the shape can show it.
std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape);

} // namespace idisp::layout
