#pragma once

#include "idisp/layout/compile.hpp"

namespace idisp::layout {

/// One screen with `picture` in its middle, on `backdrop`. The picture must be no larger than the screen.
/// Without a firmware the result suits every firmware, at the cost of the screen's last row and column.
Compiled single_picture(const Bitmap& picture, Rgb565 backdrop, const intelligent::Firmware* firmware);

} // namespace idisp::layout
