#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/place/text_fit.hpp"
#include "idisp/text/installed_fonts.hpp"

namespace idisp::text {
class Paragraphs;
}

namespace idisp::layout {

/// "color", "background" and "scale", which a label and a live label have.
Keys label_look_keys();

/// "hspacing" and "vspacing".
Keys spacing_keys();
Key valign_key();
/// Notes "align" and "valign" as idle where an object has no width or height for them. `aligns_lines` says that "align"
/// also places the lines of a text against each other.
void note_idle_alignment(KeyReader& keys, bool aligns_lines);

/// The fixed text of a label or a button. The display draws it in its built-in font, or idisp draws it in another.
struct Lettering {
    std::string text; ///< With fonts.
    Bytes characters; ///< Without, in code page 437.
    Offset at{};
    Words fonts;
    Offset fonts_at{};
    int font_size = 16;
    std::optional<text::Weight> weight;
    std::optional<Align> align;
    std::optional<Align> valign;
    int hspacing = 1;
    int vspacing = 1;

    static Keys keys();
    /// Only "font", "size" and "weight".
    static Keys font_keys();
    /// `scale_key` is the key that enlarges the built-in font.
    static Lettering read(KeyReader& keys, const std::string& scale_key, std::string_view text_key = "text");
    void note_idle_keys(KeyReader& keys, const std::string& scale_key) const;

    [[nodiscard]] bool has_font() const { return !fonts.empty(); }
    [[nodiscard]] bool has_several_lines() const;
    [[nodiscard]] std::size_t length() const { return std::max(text.size(), characters.size()); }
    [[nodiscard]] std::string first_line() const { return text.substr(0, text.find('\n')); }
    /// For a warning that names a size that fits.
    [[nodiscard]] TextSize size_key(ScreenBuilder& screen) const;

    /// Breaks the text into lines and shapes it, in a size of the font.
    using Typesetter = std::function<text::Paragraphs(int size)>;
    /// Empty after reporting a font that cannot be opened or lacks the size, or characters that none of them has.
    [[nodiscard]] Typesetter typesetter(ScreenBuilder& screen, std::optional<int> wrap_width) const;
};

} // namespace idisp::layout
