#include "idisp/panel/number.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <cmath>

namespace idisp::panel {
namespace {

/// Rounds away the error of floating point, so that 2946.5 * 0.1 - 273.15 is 21.5 and not 21.500000000000057.
std::string sum_as_text(double first, double second) {
    constexpr int trusted_digits = 14;
    const double larger = std::max({std::abs(first), std::abs(second), 1e-15});
    if (!std::isfinite(larger))
        return "";
    const int whole_digits = static_cast<int>(std::floor(std::log10(larger))) + 1;
    return rounded_text(first + second, std::max(1, trusted_digits - whole_digits));
}

} // namespace

std::optional<double> read_number(std::string_view text) {
    const std::optional<Measurement> number = read_measurement(text);
    return number && !number->other_meaning ? std::optional(number->value) : std::nullopt;
}

Measurement number_in(const Value& value) {
    const std::optional<Measurement> number = read_measurement(value.text);
    if (!number)
        throw bad_input(format_text("{} takes a number, and {} is none", quote(value.target), quote(value.text)),
                        "send a number, such as 57 or 0.5");
    if (number->other_meaning)
        throw has_two_meanings(value, number->value, *number->other_meaning);
    return *number;
}

Error has_two_meanings(const Value& value, double one, double other) {
    return bad_input(format_text("{} may mean {:g} or {:g}", quote(value.text), one, other), "send a plain number");
}

/// As a double, 1.005 times 100 is a little less than 100.5. Rounding it to fifteen digits first makes it 100.5.
double shifted_and_rounded(double number, int decimals) {
    const double shifted = number * std::pow(10, decimals);
    return std::round(std::abs(shifted) < 1e14 ? to_decimal(format_text("{:.15g}", shifted)).value_or(0) : shifted);
}

std::string fixed_text(double number, int decimals) {
    const double shifted = shifted_and_rounded(number, decimals);
    const bool has_too_many_digits = std::abs(shifted) >= 1e15;
    return format_text("{:.{}f}", has_too_many_digits ? number : shifted / std::pow(10, decimals), decimals);
}

std::string rounded_text(double number, int most_decimals) {
    std::string text = fixed_text(number, most_decimals);
    if (most_decimals > 0)
        text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.'))
        text.pop_back();
    return text == "-0" ? "0" : text;
}

std::string Scale::applied_to(const Value& value) const {
    if (*this == Scale())
        return value.text;
    Words points = split(value.text, between_points);
    for (std::string& point : points)
        if (read_measurement(point))
            point = sum_as_text(number_in({value.target, point}).value * factor, offset);
    return join(points, {&between_points, 1});
}

} // namespace idisp::panel
