#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/text/installed_fonts.hpp"

#include <memory>

/// Fonts to pixels.
namespace idisp::text {

/// Lengths within a line of text are in 64ths of a pixel.
constexpr int subpixels = 64;

/// A font file that has been opened.
class Typeface {
public:
    explicit Typeface(const FontFile& file);
    Typeface(const Typeface&) = delete;
    Typeface& operator=(const Typeface&) = delete;
    ~Typeface();

    /// "Family Style" for each font in its file.
    [[nodiscard]] Words names_in_file() const;
    /// The weight that it really draws in.
    [[nodiscard]] Weight weight() const;
    [[nodiscard]] bool has_color() const;
    /// Whether it has COLR or SVG glyphs. Of those, only the plain layers of COLR version 0 can be drawn.
    [[nodiscard]] bool has_color_tables() const;
    /// The number of a character's glyph, or 0 if it has none.
    [[nodiscard]] unsigned glyph_for(char32_t character) const;

    /// The sizes of a bitmap font, rising. None for a font that has any size.
    [[nodiscard]] std::vector<int> own_sizes() const;
    /// The size in pixels for the calls that follow. A bitmap font takes the next smaller one that it has.
    void set_size(int size);
    /// In pixels: from the top of a line to its baseline, and to the top of the next.
    [[nodiscard]] int ascent() const;
    [[nodiscard]] int line_height() const;
    /// What a glyph draws on, in subpixels from its start on the baseline. It has no size if the glyph is blank.
    Rect ink(unsigned glyph);
    /// `x` is in subpixels, and `y` is the baseline. A glyph that has colours of its own keeps them.
    void draw(Image& canvas, unsigned glyph, int x, int y, Rgba color);

    struct Glyph {
        Typeface* face = nullptr;
        unsigned index = 0;
        std::size_t character = 0; ///< The first of those that it stands for.
        int advance = 0;
        Point offset;
    };
    /// A line's glyphs from left to right, kerned and joined. `faces` has one for each character.
    static std::vector<Glyph> shape(std::u32string_view line, std::span<Typeface* const> faces, bool right_to_left);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace idisp::text
