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
    [[nodiscard]] Scale inverse() const { return {1 / factor, -offset / factor}; }
    [[nodiscard]] double applied_to(double number) const { return number * factor + offset; }
    /// Scales a number, or each in a list such as `3;5;;4`. Throws if one can mean two. Other texts stay as they are.
    [[nodiscard]] std::string applied_to(const Value& value) const;
};

/// A text with this in it gives all of a chart's points. An empty point is a gap.
constexpr char between_points = ';';

/// One of printf's conversions for a number, with text round it. printf itself never sees it.
class NumberFormat {
public:
    struct Parts {
        std::string before;
        std::string after;
        char kind = 0;      ///< 'd' or 'f'.
        char sign = 0;      ///< In front of a number that is not negative: '+', ' ' or nothing.
        char padding = ' '; ///< ' ' for spaces in front, '0' for zeros after the sign, or '-' for spaces at the end.
        std::size_t width = 0;
        std::size_t precision = 0;

        /// Without text round it, a number may have any unit.
        [[nodiscard]] bool takes_any_unit() const;
    };

    /// Throws unless there is exactly one conversion, of the kind `d` or `f`.
    explicit NumberFormat(std::string_view format);

    /// A text is returned as it is if it is no number, could mean two numbers, or has another unit than the format.
    [[nodiscard]] std::string applied_to(std::string_view text) const;
    [[nodiscard]] const Parts& parts() const { return parts_; }

private:
    /// Reads what follows a percent sign, and returns the rest.
    std::string_view read_conversion(std::string_view rest);
    [[nodiscard]] bool suits(const std::string& unit) const;
    [[nodiscard]] std::string digits_of(double magnitude) const;

    Parts parts_;
};

} // namespace idisp::panel
