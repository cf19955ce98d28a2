#pragma once

#include "idisp/layout/place/screen_builder.hpp"

namespace idisp::layout {

/// One bitmap of a button or a slider: pixels that are yet to be stored, or else the number that the layout gives.
struct Face {
    std::optional<Bitmap> pixels;
    intelligent::BitmapNumber number{};
    Offset at{};

    /// No value after reporting why its file cannot be read.
    static std::optional<Face> of(const ImageSource& image, Artwork& artwork);

    /// On the screen. Empty without pixels.
    [[nodiscard]] Size size_at(int scale) const;
    /// Cuts off what would reach the edges at which the firmware garbles bitmaps.
    void keep_off_edges(Point origin, int scale, const intelligent::Firmware& firmware);
    /// False after reporting that it has too many pixels to be drawn.
    bool check_drawable(const Item& item, Source& source, const std::string& hint) const;
    /// No value for a bitmap that only the display has.
    std::optional<intelligent::Slot> store(Artwork& artwork) const;
};

} // namespace idisp::layout
