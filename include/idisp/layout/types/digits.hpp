#pragma once

#include "idisp/layout/types/blocks.hpp"

namespace idisp::layout {

/// Large digits of seven strokes, put together from half blocks. These look alike in every display's font, which the
/// line characters do not.
struct DigitFace {
    /// One column of a character, with a bit for each half row. Bit 0 is the top one.
    using Column = std::uint16_t;
    using Columns = std::vector<Column>;

    /// Fills a number that does not fit. It is drawn as three bars.
    static constexpr char too_long = '#';

    int columns = 0;   ///< Of a digit.
    int half_rows = 0; ///< An odd number, so half a row stays empty below the digits.

    /// From the coarsest to the finest.
    static std::span<const DigitFace> all();
    /// All that can be drawn.
    static std::string_view characters();

    [[nodiscard]] int rows() const { return divide_up(half_rows, 2); }
    /// With an empty column between the characters. No value if there is one that cannot be drawn.
    [[nodiscard]] std::optional<Columns> draw(std::string_view text) const;
    /// Reads back the text that a label's blocks show, without its spaces. A shape that is no character gives "?".
    [[nodiscard]] std::string read(std::string_view blocks) const;
};

} // namespace idisp::layout
