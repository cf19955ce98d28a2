#pragma once

#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// Each text paints all of its label's room, in order to erase the text before it. A label without "chars" gets the
/// room that is free at its right: up to the next object, or to the edge of what it lies on. This widens the
/// `live_area` of each such label.
void widen_open_labels(PlacedScreen& screen);

} // namespace idisp::layout
