#pragma once

#include "idisp/image/options.hpp"

namespace idisp {

/// Applies the key, the rotation, the size and the tint, in that order, and leaves soft edges as they are. With
/// `corner`, at most that much of the result's top left is made.
Image with_soft_edges(Image image, const ImageOptions& options, std::optional<Size> corner = {});

/// Then also applies the background or the alpha threshold. Every pixel of the result is opaque or fully transparent.
Image prepare(Image image, const ImageOptions& options, std::optional<Size> corner = {});

bool is_opaque(const Image& image);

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
