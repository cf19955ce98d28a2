#pragma once

#include "idisp/image/raster.hpp"

namespace idisp {

/// Scales `area` of the image to `size`. Shrinking averages the covered pixels, whole-number enlargement
/// repeats them, and other enlargement interpolates. Colours are weighted by alpha, so that what is hidden
/// under transparency never shows.
Image resize(const Image& image, Rect area, Size size);
/// Only the top left `part` of that, which costs only as much as the part.
Image resize(const Image& image, Rect area, Size size, Size part);

} // namespace idisp
