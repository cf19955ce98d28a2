#pragma once

#include "idisp/layout/model.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// Leaves out the bitmaps that fitting the screens has replaced, and moves the others up. The first `written_out` are
/// the layout's own "bitmaps", and stay.
std::vector<Bitmap> keep_used_bitmaps(std::vector<PlacedScreen>& screens, const std::vector<Bitmap>& bitmaps,
                                      std::size_t written_out);

/// For each of that many bitmaps, what it first serves for, in words.
Words describe_bitmaps(const Layout& layout, const std::vector<PlacedScreen>& screens, std::size_t count);

intelligent::Content to_content(std::vector<PlacedScreen> screens, std::vector<Bitmap> bitmaps,
                                const intelligent::Firmware& firmware);

} // namespace idisp::layout
