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

/// The prefix of the names in a C header for an image called `name`.
std::string c_name(std::string_view name);

struct CHeader {
    std::string name;
    /// With `little`, the two bytes of each value are swapped.
    ByteOrder order = ByteOrder::big;
    std::string attribute = {}; ///< Stands behind the array's name, as PROGMEM does.
};

/// Returns `text`, or throws unless it is made of names and balanced brackets, and so cannot end the declaration.
std::string parse_c_attribute(std::string_view text);

/// A header for C and C++ that defines NAME_WIDTH, NAME_HEIGHT and name_pixels.
std::string encode_c_header(const Bitmap& bitmap, const CHeader& header);

} // namespace idisp
