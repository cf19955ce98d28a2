#pragma once

#include "idisp/image/raster.hpp"

/// Ways to show the same picture with fewer pixels or fewer bitmaps.
namespace idisp {

/// The smallest rectangle that holds every pixel that is not transparent.
Rect opaque_bounds(const Bitmap& bitmap);

/// The colour, if every pixel has it and it is not transparent.
std::optional<Rgb565> flat_color(const Bitmap& bitmap);

/// The largest n for which the bitmap consists of flat n x n blocks.
int block_size(const Bitmap& bitmap);

/// One pixel of each `factor` x `factor` block.
Bitmap shrink(const Bitmap& bitmap, int factor);

/// `area` of the bitmap as it looks when enlarged by `factor`.
Bitmap enlarged_part(const Bitmap& bitmap, int factor, Rect area);

struct FlatArea {
    Rect area;
    Rgb565 color{};
};

/// Rectangles that together are all that is not transparent. No value if it takes more than `most`.
std::optional<std::vector<FlatArea>> flat_areas(const Bitmap& bitmap, std::size_t most);

/// Cuts an area into few rectangles of at most `most_pixels` each, in reading order. It searches the ways of
/// taking rows of tiles off the top and columns off the left, and stops when none could need fewer.
std::vector<Rect> split_into_tiles(Size size, int most_pixels);

} // namespace idisp
