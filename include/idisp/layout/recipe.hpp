#pragma once

#include "idisp/base/time.hpp"
#include "idisp/layout/align.hpp"

#include <functional>
#include <optional>

namespace idisp::layout {

/// Which entries a keypad takes.
struct EntryRules {
    static constexpr int most_digits = 12;

    std::optional<double> min;
    std::optional<double> max;
    int decimals = 0;
    bool is_secret = false;

    /// What the keypad shows for an entry that is out of range.
    [[nodiscard]] std::string range_in_words() const;
};

/// How a live shape makes its characters, for a generated driver that has to make them itself. What a shape shows for a
/// state or for no value is not here, as the shape can be asked for that.
struct Recipe {
    enum class Kind : std::uint8_t { label, keypad, looks, toggle, number, bar, upright_bar, chart };

    Kind kind = Kind::looks;
    Size characters = {}; ///< A label's room, or the columns and rows of a shape's blocks.
    Align align = Align::start;
    bool has_placeholder = false;
    Words formats = {};       ///< One for all rows, or one for each.
    std::string wrapper = {}; ///< Of a label: the text of the state "*", if that has the value in it.
    std::string unit = {};    ///< Of a number.
    Duration every = {};      ///< Of a chart.
    EntryRules entry = {};    ///< Of a keypad.
    /// Of a bar or a chart: the level that it shows for a number. Call it only while the shape lives.
    std::function<int(std::string_view)> level_of = {};
    /// Of a number: the columns of a character, each with a bit for each half row.
    std::function<std::vector<std::uint16_t>(char)> glyph_of = {};
};

} // namespace idisp::layout
