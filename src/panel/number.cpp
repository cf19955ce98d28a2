#include "idisp/panel/number.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/measurement.hpp"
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

std::string rounded_text(double number, int most_decimals) {
    std::string text = format_text("{:#.{}f}", number, most_decimals); // which always has a point
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.'))
        text.pop_back();
    return text == "-0" ? "0" : text;
}

std::optional<Number> read_number(std::string_view text, const std::function<bool(double)>& is_in_range) {
    using Doubt = Measurement::Doubt;
    if (const std::optional<double> plain = to_decimal(text)) // only to save time
        return Number{*plain};
    const std::optional<Measurement> read = read_measurement(text);
    if (!read)
        return std::nullopt;
    const bool smaller_fits = is_in_range && is_in_range(read->value);
    const bool larger_fits = is_in_range && is_in_range(read->larger_value);
    Number number{.value = read->value, .unit = read->unit};
    if (read->doubt == Doubt::none)
        return number;
    if (read->doubt == Doubt::unit_prefix) {
        if (larger_fits && read->value != 0)
            number.or_else = read->larger_value;
        return number;
    }
    // A bare "k" means thousands. That counts as a guess only if the range speaks for the smaller number.
    const bool means_thousands = read->doubt == Doubt::letter && read->unit == "k";
    if (means_thousands && (larger_fits || !smaller_fits))
        return Number{.value = read->larger_value};
    const bool guesses_larger = means_thousands || larger_fits;
    number.value = guesses_larger ? read->larger_value : read->value;
    number.or_else = guesses_larger ? read->value : read->larger_value;
    return number;
}

void warn_of_guess(const Number& number, const Value& value, const TextWarning& warn) {
    if (!number.or_else)
        return;
    const auto [smaller, larger] =
        std::minmax(number.value, *number.or_else, [](double a, double b) { return std::abs(a) < std::abs(b); });
    warn("number " + value.target, format_text("{} may mean {:g} or {:g}, and {} shows {:g}; send a plain number",
                                               quote(value.text), smaller, larger, quote(value.target), number.value));
}

std::string Scale::applied_to(const Value& value, const TextWarning& warn) const {
    if (*this == Scale())
        return value.text;
    Words points = split(value.text, between_points);
    for (std::string& point : points) {
        if (const std::optional<Number> number = read_number(point)) {
            warn_of_guess(*number, {value.target, point}, warn);
            point = sum_as_text(number->value * factor, offset);
        }
    }
    return join(points, {&between_points, 1});
}

} // namespace idisp::panel
