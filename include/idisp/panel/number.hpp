#pragma once

#include "idisp/panel/value.hpp"

namespace idisp::panel {

/// The number that a text stands for.
struct Number {
    double value = 0;
    std::string unit = {};
    std::optional<double> or_else = {}; ///< If `value` is a guess, what else the text may mean.
};

/// The one rule by which values are read as numbers. Where a text can mean two, as "1,500" can, `is_in_range` chooses
/// between them. No value if the text is no number.
std::optional<Number> read_number(std::string_view text, const std::function<bool(double)>& is_in_range = {});

/// Without an exponent, and without zeros at the end of its decimals.
std::string rounded_text(double number, int most_decimals);

/// Does nothing unless the number is a guess.
void warn_of_guess(const Number& number, const Value& value, const TextWarning& warn);

/// Turns a number into the unit in which it is shown.
struct Scale {
    double factor = 1;
    double offset = 0;

    bool operator==(const Scale&) const = default;
    /// Scales a number, or each in a list such as `3;5;;4`. Other texts stay as they are.
    [[nodiscard]] std::string applied_to(const Value& value, const TextWarning& warn = ignore_warning) const;
};

/// A text with this in it gives all of a chart's points. An empty point is a gap.
constexpr char between_points = ';';

} // namespace idisp::panel
