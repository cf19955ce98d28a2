#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// How many more objects the screen has room for, beside those that may have to be added to make its touches work.
int spare_objects(const PlacedScreen& screen, const intelligent::Firmware& firmware);

/// For each screen, how many touch places its buttons and sliders need. Ask before `fit_touch_places`.
std::vector<int> count_touch_places(const std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware);

/// Makes the screens work as written on a firmware that takes touches only on a screen's first objects, and whose
/// screenbuttons can only move on by one screen. They look the same afterwards, and a screen that works already is
/// left as it is. Reports a screen that needs more touch places than there are.
void fit_touch_places(Source& source, const Layout& layout, std::vector<PlacedScreen>& screens,
                      const intelligent::Firmware& firmware, Artwork& artwork, IdPool& spare_ids);

} // namespace idisp::layout
