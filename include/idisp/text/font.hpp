#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/types.hpp"

#include <array>

namespace idisp {

/// 256 glyphs of 5x8 pixels, in the order of code page 437.
class Font {
public:
    static constexpr Size cell{5, 8};

    /// Five column bytes, bit 0 on top.
    using Glyph = std::array<std::uint8_t, cell.width>;
    using Glyphs = std::array<Glyph, 256>;

    explicit Font(const Glyphs& glyphs) : glyphs_(glyphs) {}

    static const Font& built_in();

    /// From 1280 raw bytes, or from C source that has an array of them.
    static Font parse(ByteView file);

    [[nodiscard]] bool inked(std::uint8_t code, int x, int y) const {
        return (glyphs_[code][static_cast<std::size_t>(x)] >> y & 1) != 0;
    }

    /// Draws a glyph's ink at its natural size on any raster.
    template <typename Canvas, typename Pixel>
    void draw(Canvas& canvas, Point origin, std::uint8_t code, Pixel color) const {
        for (int y = 0; y < cell.height; ++y)
            for (int x = 0; x < cell.width; ++x)
                if (inked(code, x, y))
                    canvas.fill({origin.x + x, origin.y + y, 1, 1}, color);
    }

private:
    Glyphs glyphs_;
};

} // namespace idisp
