#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

enum class Encoding : std::uint8_t {
    cheapest, ///< Whatever is quickest to send, within the firmware's limit on objects.
    plain,    ///< A picture for each piece of art, where it stands. The tests compare the other with this.
};

/// Replaces the screens' art by pictures and rectangles. The screens look the same with either encoding.
void encode_art(std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware, Encoding encoding,
                Artwork& artwork, IdPool& spare_ids);

} // namespace idisp::layout
