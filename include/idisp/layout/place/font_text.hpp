#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/place/art.hpp"
#include "idisp/layout/place/text_fit.hpp"
#include "idisp/text/paragraph.hpp"

namespace idisp::layout {

/// A text in a font, at its place on the screen.
struct FontText {
    text::Paragraphs paragraphs;
    Rect block; ///< Its lines start at the top of this, and are aligned in its width.
    /// Without it, a line starts on the side from which its script is read.
    std::optional<Align> align;

    [[nodiscard]] Rect ink() const;
    /// Its pixels within `allowed`, with their edges blended into what lies beneath.
    [[nodiscard]] Patch drawn_on(const Bitmap& beneath, Rect allowed, Rgba color) const;
    /// The flaw of a word that did not fit in a line. The `owner`, a "box" or a "button", has a `margin` beside them.
    [[nodiscard]] std::optional<TextFlaw> cut_word(std::string_view owner, int margin) const;

private:
    [[nodiscard]] Point start_of(std::size_t line) const;
};

} // namespace idisp::layout
