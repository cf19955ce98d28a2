#pragma once

#include "idisp/base/measurement.hpp"
#include "idisp/panel/value.hpp"

namespace idisp::panel {

/// No value if the text is no number, or can mean two.
std::optional<double> read_number(std::string_view text);
/// Throws in those cases.
Measurement number_in(const Value& value);
Error has_two_meanings(const Value& value, double one, double other);

/// The number times a power of ten, as a whole number. A half goes away from zero.
double shifted_and_rounded(double number, int decimals);
/// With exactly that many decimals. A half goes away from zero.
std::string fixed_text(double number, int decimals);
/// The same, without zeros at the end of its decimals.
std::string rounded_text(double number, int most_decimals);

/// Turns a number into the unit in which it is shown.
struct Scale {
    double factor = 1;
    double offset = 0;

    bool operator==(const Scale&) const = default;
    /// Scales a number, or each in a list such as `3;5;;4`. Throws if one can mean two. Other texts stay as they are.
    [[nodiscard]] std::string applied_to(const Value& value) const;
};

/// A text with this in it gives all of a chart's points. An empty point is a gap.
constexpr char between_points = ';';

} // namespace idisp::panel
