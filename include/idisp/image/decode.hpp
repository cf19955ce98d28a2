#pragma once

#include "idisp/base/time.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/os/file_record.hpp"

#include <functional>

namespace idisp {

constexpr std::int64_t max_image_pixels = 100'000'000;
/// Room for the largest image, uncompressed, at 16 bits a channel.
constexpr std::size_t max_image_file_bytes = std::size_t{1024} << 20;

enum class ImageFormat : std::uint8_t { unknown, png, bmp, jpeg, gif, webp, svg };

ImageFormat detect_format(ByteView file);
/// "a TIFF image" for a format that is known but not read. Otherwise empty.
std::string_view unread_format(ByteView file);

/// Something that is wrong with a file that can be read all the same.
struct Flaw {
    std::string message;
    bool spoils_picture = false;
};

struct Decoding {
    /// What will be done with the image. The caller still applies them, but their size lets a large JPEG or PNG be read
    /// smaller and an SVG be drawn sharp.
    ImageOptions options = {};
    std::function<void(const Flaw&)> warn = [](const Flaw&) {};
    /// For what is no flaw of the file, but may surprise.
    std::function<void(const std::string&)> note = [](const std::string&) {};

    /// Notes that only the first is taken, if there are several.
    void note_dropped_frames(std::size_t frames) const;
    /// The same, with warnings and notes that name the file.
    [[nodiscard]] Decoding about(const std::string& name) const;
};

/// Reads an image, or an animation's first picture, by its content, and turns it upright. Throws on any damage to its
/// pixels that can be detected.
Image decode_image(ByteView file, const Decoding& decoding = {});
/// The same from a file, whose name every error gives.
Image load_image(const os::Path& path, const Decoding& decoding = {});

/// Gets a frame and how long to show it, and returns whether to go on.
using FrameSink = std::function<bool(Image frame, Duration delay)>;
/// Every frame of an animated GIF, PNG or WebP, or the one picture of another file.
void decode_frames(ByteView file, const Decoding& decoding, const FrameSink& sink);
void load_frames(const os::Path& path, const Decoding& decoding, const FrameSink& sink);

} // namespace idisp
