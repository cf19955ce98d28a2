#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/text/installed_fonts.hpp"

#include <memory>

/// Fonts to pixels.
namespace idisp::text {

/// Lengths within a line of text are in 64ths of a pixel.
constexpr int subpixels = 64;

/// How much of each pixel the ink covers, from 0 to 255.
using Coverage = Raster<std::uint8_t>;

/// A font file that has been opened.
class Typeface {
public:
    explicit Typeface(const FontFile& file);
    Typeface(const Typeface&) = delete;
    Typeface& operator=(const Typeface&) = delete;
    ~Typeface();

    [[nodiscard]] bool has(char32_t character) const;
    /// The size in pixels for the calls that follow.
    void set_size(int size);
    /// In pixels: from the top of a line to its baseline, and to the top of the next.
    [[nodiscard]] int ascent() const;
    [[nodiscard]] int line_height() const;
    /// `x` is in subpixels, and `y` is the baseline.
    void draw(Coverage& canvas, unsigned glyph, int x, int y);

    struct Glyph {
        Typeface* face;
        unsigned index;
        std::size_t character; ///< The first of those that it stands for.
        int advance;
        Point offset;
    };
    /// A line's glyphs from left to right, kerned and joined. `faces` has one for each character.
    static std::vector<Glyph> shape(std::u32string_view line, std::span<Typeface* const> faces, bool right_to_left);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace idisp::text
