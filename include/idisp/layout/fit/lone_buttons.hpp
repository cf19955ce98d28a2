#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// A button with a font is a card, a caption and two faces that flash a line. That is quickest where buttons share
/// them. A small one that shares nothing is quicker as two whole faces, and this makes it so.
void draw_lone_buttons_whole(std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware,
                             Artwork& artwork);

} // namespace idisp::layout
