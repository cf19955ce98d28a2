#pragma once

#include "idisp/base/time.hpp"
#include "idisp/image/convert.hpp"

namespace idisp {

/// A picture, or one frame of an animation, in RGB565.
struct ConvertedFrame {
    Bitmap colors;
    /// Empty unless the output format has alpha. If it has, 0x0001 in `colors` is an ordinary colour, not transparent.
    Raster<std::uint8_t> alpha = {};
    Duration delay{};
};

/// They all have one size.
using Frames = std::vector<ConvertedFrame>;

/// Dithers and rounds an image to which the other options have been applied, and keeps all of its alpha.
ConvertedFrame with_full_alpha(Image image, Dither dither);

/// One picture, with each frame below the one before.
ConvertedFrame stacked(Frames frames);

} // namespace idisp
