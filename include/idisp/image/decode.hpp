#pragma once

#include "idisp/base/time.hpp"
#include "idisp/image/raster.hpp"
#include "idisp/os/files.hpp"

#include <functional>

namespace idisp {

constexpr std::int64_t max_image_pixels = 100'000'000;

/// Room for the largest image, uncompressed, at 16 bits a channel.
constexpr std::size_t max_image_file_bytes = std::size_t{1024} << 20;

enum class ImageFormat : std::uint8_t { unknown, png, bmp, jpeg, gif };

ImageFormat detect_format(ByteView file);

/// Reads PNG, BMP, JPEG or a GIF's first frame, by content, and turns it upright. Throws on any damage that it
/// can detect. The file is taken by value so that its memory can be released early.
Image decode_image(Bytes file);

/// The same from a file, whose name every error gives.
Image load_image(const os::Path& path);

/// Gets a frame and how long to show it, and returns whether to go on.
using FrameSink = std::function<bool(const Image& frame, Duration delay)>;

/// Every frame of an animated GIF, or the one picture of another file.
void load_frames(const os::Path& path, const FrameSink& sink);

} // namespace idisp
