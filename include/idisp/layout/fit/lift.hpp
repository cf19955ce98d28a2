#pragma once

#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// Takes the patches out of a screen that only other such patches are drawn over. Each gets the pixels that end up on
/// top, so they can be drawn last and in any order, and can be joined. A text comes out as one patch for each line.
std::vector<Patch> lift_patches(PlacedScreen& screen, const intelligent::Firmware& firmware);

} // namespace idisp::layout
