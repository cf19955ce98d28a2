#pragma once

#include "idisp/image/convert.hpp"

/// What idisp draws itself, because the display cannot: text in a font, round corners and soft edges. A display's
/// pixel is either opaque or transparent, so edges are blended here with what lies beneath. In a picture of that,
/// `Rgb565::transparent` marks the pixels that are not known; there an edge is left hard.
namespace idisp::layout {

struct Item;

/// Finished pixels at a place on the screen.
struct Patch {
    Point origin;
    Bitmap pixels;
    const Item* item = nullptr;
    int others = 0; ///< How many more patches have been joined to it.

    [[nodiscard]] Rect box() const { return Rect::at(origin, pixels.size()); }
    /// Draws the pixels that are not transparent on a canvas whose top left is at `canvas_origin`.
    void draw_on(Bitmap& canvas, Point canvas_origin = {}) const;
};

/// `image` at `origin`, as far as it is in `area`, without transparent margins.
Patch blend(const Image& image, Point origin, const Bitmap& beneath, Rect area, Dither dither = Dither::none);

struct BoxStyle {
    Rgba fill = black;
    int radius = 0;
    int border = 0;
    Rgba edge = black;
};

/// A rectangle with round corners or a border. Only its corners need pixels of their own.
struct RoundedBox {
    Rect box;
    int corner = 0; ///< The side of the square that each corner takes.
    int border = 0;
    Rgb565 fill{};
    Rgb565 edge{};
    Bitmap corners; ///< The four squares side by side.

    static RoundedBox make(Rect box, const BoxStyle& style, const Bitmap& beneath);
    /// The box as it would look at another size that has room for the corners.
    [[nodiscard]] Bitmap at_size(Size size) const;
    /// The rectangles, in order, that finish it once it has been drawn at a smaller size in each corner.
    [[nodiscard]] std::vector<std::pair<Rect, Rgb565>> flat_parts(Size drawn) const;
    void draw_on(Bitmap& canvas) const;
};

/// A press flashes a line along the inside of a button. Both faces are transparent elsewhere, so whatever lies on the
/// button survives a press, and buttons of one size share them.
struct PressFaces {
    Bitmap up;
    Bitmap down;
    int scale = 1;

    /// The line leaves out what does not have the button's colour on the finished `screen`.
    static PressFaces make(Rect box, int radius, Rgba color, const Bitmap& screen, Rect area);
};

} // namespace idisp::layout
