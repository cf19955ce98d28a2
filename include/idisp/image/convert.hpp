#pragma once

#include "idisp/base/types.hpp"
#include "idisp/image/raster.hpp"

namespace idisp {

enum class Fit : std::uint8_t { contain, cover, stretch };
enum class Dither : std::uint8_t { none, ordered, floyd };

/// In the order of the enumerators.
const Words& fit_names();
const Words& dither_names();
Fit parse_fit(std::string_view text);
Dither parse_dither(std::string_view text);
Size parse_resize(std::string_view text);

/// The image options, on the command line and in layouts.
struct ImageOptions {
    std::optional<Size> resize = {};
    Fit fit = Fit::contain;
    Dither dither = Dither::none;
    std::optional<Rgba> background = {};
    int alpha_threshold = 128;
    std::optional<Rgba> key = {};
    bool operator==(const ImageOptions&) const = default;
};

/// The size to which the options scale a whole image, before any of it is cropped or padded.
Size scaled_size(Size image, const ImageOptions& options);

/// The part of an image that `resize` keeps, and the size that this part gets before any padding.
struct Scaling {
    Rect kept;
    Size size;
};
Scaling scaling_for(Size image, Size resize, Fit fit);

/// Applies the key and the size, and leaves soft edges as they are. With `corner`, at most that much of the result's
/// top left is made.
Image keyed_and_sized(Image image, const ImageOptions& options, std::optional<Size> corner);

/// Applies the key, the size and the background or alpha threshold, in that order. Every pixel of the result
/// is opaque or fully transparent.
Image prepare(Image image, const ImageOptions& options, std::optional<Size> corner = {});

/// The bits in red, green and blue.
struct Depth {
    int red = 0;
    int green = 0;
    int blue = 0;
};

/// Moves each opaque pixel of a prepared image to a colour that `depth` holds exactly. Colours that it already
/// holds stay as they are.
void dither(Image& image, Depth depth, Dither method);

/// Prepares, dithers and rounds. No opaque pixel becomes the transparent 0001.
Bitmap to_bitmap(Image image, const ImageOptions& options = {}, std::optional<Size> corner = {});

/// What a display shows for a bitmap: 0001 is transparent.
Image to_image(const Bitmap& bitmap);

} // namespace idisp
