#pragma once

#include "idisp/base/error.hpp"
#include "idisp/image/decode.hpp"

/// The readers behind `decode_image`, one for each file format.
namespace idisp {

/// EXIF's numbers: where the stored picture's first row and first column belong.
enum class Orientation : std::uint8_t {
    top_left = 1,
    top_right,
    bottom_right,
    bottom_left,
    left_top,
    right_top,
    right_bottom,
    left_bottom,
};

/// From an EXIF block. Upright if the block is damaged or silent.
Orientation exif_orientation(ByteView exif);
Image turn_upright(Image image, Orientation orientation);

Image decode_bmp(ByteView file);
Image decode_png(Bytes file);
Image decode_jpeg(Bytes file);

/// Checks the whole file's structure before the first frame.
void decode_gif(ByteView file, const FrameSink& sink);

/// Hands a file that has been checked to stb_image.
Image decode_with_stb(Bytes file, std::string_view format);

/// Throws unless the size is one that may be allocated.
Size checked_size(std::int64_t width, std::int64_t height);

Error damaged(std::string_view format, std::string_view cause);

} // namespace idisp
