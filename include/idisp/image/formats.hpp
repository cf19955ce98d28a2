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
Image decode_png(ByteView file, const Decoding& decoding);
Image decode_jpeg(ByteView file, const Decoding& decoding);
/// Runs rsvg-convert.
Image draw_svg(ByteView file, const Decoding& decoding);
/// A message for each kind of thing that the SVG relies on and does not get: other files, and CSS variables.
Words unmet_svg_needs(std::string_view svg);

/// A picture, or several, that are painted on a canvas one after the other.
struct Animation {
    /// What becomes of a frame's area before the next frame is painted.
    enum class Disposal : std::uint8_t { keep, clear, restore };
    struct Frame {
        Rect area;
        std::function<Image()> decode;
        Duration delay{};
        Disposal disposal = Disposal::keep;
        bool blends = true; ///< Otherwise its transparent pixels replace what is there.
    };

    Size canvas;
    std::vector<Frame> frames;
    Orientation orientation = Orientation::top_left;

    void play(const ImageOptions& options, const FrameSink& sink) const;
    [[nodiscard]] Image first_picture(const Decoding& decoding) &&;
};

/// These check the file's structure and decode no pixels. The file must outlive the result.
Animation read_gif(ByteView file);
Animation read_webp(ByteView file);
/// It has no frames if the PNG is not animated.
Animation read_apng(ByteView file, const Decoding& decoding);

/// Throws unless the size is one that may be allocated.
Size checked_size(std::int64_t width, std::int64_t height);

/// Throws if a few bytes claim a huge canvas, of which they can paint no more than `painted` pixels.
void refuse_empty_canvas(Size canvas, std::int64_t painted);
Error damaged(std::string_view format, std::string_view cause);

} // namespace idisp
