#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"

namespace idisp::layout {

/// "source", "field", "where", "stale" and "urgent".
Keys feed_keys();
/// "factor" and "offset".
Keys scale_keys();
/// "publish" and "payload". Each of the states may have a payload of its own.
Keys publish_keys(const Words& states = {});

/// "sample", after checking that the shape can show it.
std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape);

} // namespace idisp::layout
