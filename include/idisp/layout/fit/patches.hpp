#pragma once

#include "idisp/layout/place/art.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// Takes the patches out of a screen that only other such patches are drawn over. Each gets the pixels that end up on
/// top, so they can be drawn last and in any order, and can be joined. A text comes out as one patch for each line.
std::vector<Patch> lift_patches(PlacedScreen& screen, const intelligent::Firmware& firmware);

/// The patches of one screen. Where they overlap they have the same pixels, so their order does not matter.
struct PatchSet {
    std::vector<Patch> patches;
    std::int64_t object_cost = 0; ///< What one object less on this screen is worth, in pixels.
};

/// Joins neighbouring patches wherever sending the empty pixels between them is quicker than another bitmap. Equal
/// patches are sent only once, so they are joined on all screens alike or not at all.
void join_patches(std::vector<PatchSet>& screens);

} // namespace idisp::layout
