#include "idisp/panel/number.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <cmath>

namespace idisp::panel {
namespace {

constexpr std::string_view format_hint = R"(give one %d or %f, as in "%5.1f°C"; a percent sign is %%)";

/// Takes the digits off the front of `rest`.
std::size_t take_count(std::string_view& rest, int most, std::string_view what) {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    rest.remove_prefix(digits.size());
    return digits.empty() ? 0 : static_cast<std::size_t>(parse_int(digits, 0, most, what));
}

} // namespace

bool NumberFormat::Parts::takes_any_unit() const {
    return trim(before + after).empty();
}

NumberFormat::NumberFormat(std::string_view format) {
    for (std::string_view rest = format; !rest.empty();) {
        if (rest.starts_with('%') && !rest.starts_with("%%")) {
            if (parts_.kind != 0)
                throw bad_input(format_text("{} has more than one conversion", quote(format)),
                                std::string(format_hint));
            rest = read_conversion(rest.substr(1));
            continue;
        }
        std::string& fixed_text = parts_.kind == 0 ? parts_.before : parts_.after;
        fixed_text += rest.front();
        rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
    }
    if (parts_.kind == 0)
        throw bad_input(format_text("{} has no place for the number", quote(format)), std::string(format_hint));
}

std::string_view NumberFormat::read_conversion(std::string_view rest) {
    const std::string_view flags = rest.substr(0, rest.find_first_not_of("-+ 0"));
    rest.remove_prefix(flags.size());
    if (contains(flags, "+") || contains(flags, " "))
        parts_.sign = contains(flags, "+") ? '+' : ' ';
    if (contains(flags, "-") || contains(flags, "0"))
        parts_.padding = contains(flags, "-") ? '-' : '0';
    parts_.width = take_count(rest, 99, "a format's width");
    std::optional<std::size_t> precision;
    if (rest.starts_with('.')) {
        rest.remove_prefix(1);
        precision = take_count(rest, 15, "a format's precision");
    }
    if (!rest.starts_with('d') && !rest.starts_with('f'))
        throw bad_input("a format can only show a number", std::string(format_hint));
    parts_.kind = rest.front();
    parts_.precision = precision.value_or(parts_.kind == 'f' ? 6 : 1);
    return rest.substr(1);
}

std::string NumberFormat::digits_of(double magnitude) const {
    if (parts_.kind == 'f')
        return fixed_text(magnitude, static_cast<int>(parts_.precision));
    return format_text("{:0>{}.0f}", std::round(magnitude), std::max<std::size_t>(parts_.precision, 1));
}

bool NumberFormat::suits(const std::string& unit) const {
    return unit.empty() || parts_.takes_any_unit() || in_plain_forms(unit) == in_plain_forms(trim(parts_.after));
}

std::string NumberFormat::applied_to(std::string_view text) const {
    const std::optional<Measurement> number = read_measurement(text);
    if (!number || number->other_meaning || !suits(number->unit))
        return std::string(text);
    const std::string digits = digits_of(std::abs(number->value));
    std::string sign;
    if (number->value < 0 && digits.find_first_not_of("0.") != std::string::npos) // never -0.0
        sign = "-";
    else if (parts_.sign != 0)
        sign = parts_.sign;
    const std::size_t spare = parts_.width - std::min(parts_.width, sign.size() + digits.size());
    if (parts_.padding == '-')
        return parts_.before + sign + digits + std::string(spare, ' ') + parts_.after;
    if (parts_.padding == '0')
        return parts_.before + sign + std::string(spare, '0') + digits + parts_.after;
    return parts_.before + std::string(spare, ' ') + sign + digits + parts_.after;
}

} // namespace idisp::panel
