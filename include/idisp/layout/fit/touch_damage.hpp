#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// A touch draws a button or a slider again, over all that lies on it, and nothing mends that until the next screen
/// change. So this cuts holes into their bitmaps where something lies, and puts a picture of the whole beneath if the
/// holes would show. It also fills a slider's bitmap where that has to erase the knob. The screens look as they did.
/// What cannot be helped is a warning. The screens must have no art left.
void prevent_touch_damage(Source& source, std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware,
                          Artwork& artwork, IdPool& spare_ids);

} // namespace idisp::layout
