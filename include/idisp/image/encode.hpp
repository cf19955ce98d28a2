#pragma once

#include "idisp/image/raster.hpp"

namespace idisp {

Bytes encode_raw(std::span<const Rgb565> pixels, ByteOrder order = ByteOrder::big);

/// The inverse, high byte first. An odd last byte is ignored.
std::vector<Rgb565> decode_raw(ByteView bytes);

/// 8-bit RGB, or RGBA if any pixel is not opaque.
Bytes encode_png(const Image& image);

/// A screen's contents, in which 0001 is a colour like any other.
Bytes encode_screenshot(const Bitmap& frame);

} // namespace idisp
