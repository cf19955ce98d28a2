#pragma once

#include "idisp/display/firmware.hpp"
#include "idisp/image/raster.hpp"

#include <memory>

namespace idisp::layout {

/// A part of a picture: a bitmap that can be drawn, or a flat area.
struct Piece {
    Rect box;
    std::shared_ptr<const Bitmap> bitmap; ///< Null for a flat area. Equal cards share theirs.
    int scale = 1;
    std::optional<Rgb565> color;
};

/// The cheapest pieces that show `bitmap` at `origin`, enlarged by `scale`. What is transparent or off the
/// screen is left out, flat parts become rectangles and enlargements are undone.
std::vector<Piece> cut_picture(const Bitmap& bitmap, Point origin, int scale, const display::Firmware& firmware);

} // namespace idisp::layout
