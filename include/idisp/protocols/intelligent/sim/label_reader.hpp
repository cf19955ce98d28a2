#pragma once

#include "idisp/layout/live_shape.hpp"
#include "idisp/text/font.hpp"

namespace idisp::sim {

/// Reads live labels off the screen. A text that was sent counts only as far as its pixels are still there.
struct LabelReader {
    const Bitmap& frame;
    const Bitmap& without_texts; ///< The same screen right after it was drawn.
    const Font& font;
    const intelligent::Firmware& firmware;

    /// `written` are the characters that were last drawn in each of its places.
    [[nodiscard]] layout::LabelView read(const intelligent::Object& label, Words written) const;
};

} // namespace idisp::sim
