#pragma once

#include "idisp/image/raster.hpp"

namespace idisp {

/// How a screen is not as a picture of it says. Colours count as equal if they are in RGB565.
struct Difference {
    std::size_t pixels = 0; ///< Those that the picture is too small to have count too.
    Rect area;              ///< The smallest that holds them.
    Image marked;           ///< The screen, faded, with those pixels in red.
};

Difference compare(const Image& screen, const Image& picture);

} // namespace idisp
