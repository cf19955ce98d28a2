#pragma once

#include "idisp/layout/place/art.hpp"

namespace idisp::layout {

/// The patches of one screen. Where they overlap they have the same pixels, so their order does not matter.
struct PatchSet {
    std::vector<Patch> patches;
    std::int64_t object_cost = 0; ///< What one object less on this screen is worth, in pixels.
};

/// Joins neighbouring patches wherever sending the empty pixels between them is quicker than another bitmap. Equal
/// patches are sent only once, so they are joined on all screens alike or not at all.
void join_patches(std::vector<PatchSet>& screens);

} // namespace idisp::layout
