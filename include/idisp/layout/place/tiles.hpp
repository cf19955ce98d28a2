#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"

#include <memory>

namespace idisp::layout {

/// As much of a picture as one of the display's objects can show: a bitmap that it can draw, or a flat area.
struct Tile {
    Rect box;
    std::shared_ptr<const Bitmap> bitmap = {}; ///< Null for a flat area. Equal cards share theirs.
    int scale = 1;
    std::optional<Rgb565> color = {};
};

/// Where a bitmap of this size is drawn when it is enlarged. The part far off the screen is left out.
Rect enlarged_box(Point origin, Size size, int scale);

/// The cheapest tiles that show `bitmap` at `origin`, enlarged by `scale`. What is transparent or off the
/// screen is left out, flat parts become rectangles and enlargements are undone.
std::vector<Tile> cut_into_tiles(const Bitmap& bitmap, Point origin, int scale, const intelligent::Firmware& firmware);

} // namespace idisp::layout
