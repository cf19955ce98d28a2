#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/base/geometry.hpp"

namespace idisp::layout {

/// The box of each of a grid's objects. Row by row, each takes the first free cells that it fits in. Empty after
/// reporting that there is no room.
std::vector<Rect> cells_of(const Fields& grid, Rect box, int usual_gap);

} // namespace idisp::layout
