#pragma once

#include "idisp/image/raster.hpp"

/// Artwork for buttons and sliders that have none.
namespace idisp::layout {

/// How much of a pixel of `shape`, of 255, is left when its corners are rounded.
int rounded_coverage(Rect shape, int radius, int x, int y);

struct FaceStyle {
    Size size;
    Rgba color;
    int radius = 0;

    /// The flat colour underneath, if it is known. Corners are smoothed against it.
    std::optional<Rgba> backdrop;
    int border = 0;
    Rgba edge = black;
    bool operator==(const FaceStyle&) const = default;
};

/// Both faces cover the same pixels, as each is drawn over the other.
struct ButtonFaces {
    FaceStyle style;
    Bitmap up;
    Bitmap down;
};

ButtonFaces draw_button_faces(const FaceStyle& style);

/// Opaque wherever the knob can be, as it is the track that erases the knob.
Bitmap slider_track(const FaceStyle& style);

} // namespace idisp::layout
