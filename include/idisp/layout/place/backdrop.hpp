#pragma once

#include "idisp/layout/place/placed.hpp"
#include "idisp/protocols/intelligent/renderer.hpp"

namespace idisp::layout {

/// A picture of a screen while it is being put together, for art to be blended with.
class Backdrop {
public:
    Backdrop(const intelligent::Firmware& firmware, const std::vector<Bitmap>& bitmaps);
    Backdrop(const Backdrop&) = delete;
    Backdrop& operator=(const Backdrop&) = delete;

    /// Draws the objects that have been added since the last call. A bitmap that only the display has leaves its box
    /// transparent.
    const Bitmap& of(const PlacedScreen& screen);

private:
    const Bitmap* bitmap_ = nullptr; ///< That of the object being drawn.
    const intelligent::Firmware& firmware_;
    const std::vector<Bitmap>& bitmaps_;
    intelligent::Renderer renderer_;
    std::size_t drawn_ = 0;
};

} // namespace idisp::layout
