#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// A button with a font is made of a card, a caption, and two faces that only flash a line. That is quickest to deploy
/// if buttons share those bitmaps. A small button that shares none is quicker as two whole faces, so it gets those.
void draw_lone_buttons_whole(std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware,
                             Artwork& artwork);

} // namespace idisp::layout
