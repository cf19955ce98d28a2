#include "idisp/panel/number_format.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/number.hpp"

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

NumberFormat::NumberFormat(std::string_view format) {
    for (std::string_view rest = format; !rest.empty();) {
        if (rest.starts_with('%') && !rest.starts_with("%%")) {
            if (kind_ != 0)
                throw bad_input(format_text("{} has more than one conversion", quote(format)),
                                std::string(format_hint));
            rest = read_conversion(rest.substr(1));
            continue;
        }
        (kind_ == 0 ? before_ : after_) += rest.front();
        rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
    }
    if (kind_ == 0)
        throw bad_input(format_text("{} has no place for the number", quote(format)), std::string(format_hint));
}

std::string_view NumberFormat::read_conversion(std::string_view rest) {
    flags_ = rest.substr(0, rest.find_first_not_of("-+ 0"));
    rest.remove_prefix(flags_.size());
    width_ = take_count(rest, 99, "a format's width");
    if (rest.starts_with('.')) {
        rest.remove_prefix(1);
        precision_ = take_count(rest, 15, "a format's precision");
    }
    if (!rest.starts_with('d') && !rest.starts_with('f'))
        throw bad_input("a format can only show a number", std::string(format_hint));
    kind_ = rest.front();
    return rest.substr(1);
}

std::string NumberFormat::digits_of(double magnitude) const {
    if (kind_ == 'f')
        return format_text("{:.{}f}", magnitude, precision_.value_or(6));
    return format_text("{:0>{}.0f}", std::round(magnitude), std::max<std::size_t>(precision_.value_or(1), 1));
}

bool NumberFormat::suits(const std::string& unit) const {
    const bool has_no_unit = trim(before_ + after_).empty();
    return unit.empty() || has_no_unit || in_plain_forms(unit) == in_plain_forms(trim(after_));
}

std::string NumberFormat::applied_to(std::string_view text) const {
    const std::optional<Number> number = read_number(text);
    if (!number || number->or_else || !suits(number->unit))
        return std::string(text);
    const std::string digits = digits_of(std::abs(number->value));
    std::string sign;
    if (number->value < 0 && digits.find_first_not_of("0.") != std::string::npos) // never -0.0
        sign = "-";
    else if (contains(flags_, "+"))
        sign = "+";
    else if (contains(flags_, " "))
        sign = " ";
    const std::size_t spare = width_ - std::min(width_, sign.size() + digits.size());
    if (contains(flags_, "-"))
        return before_ + sign + digits + std::string(spare, ' ') + after_;
    if (contains(flags_, "0"))
        return before_ + sign + std::string(spare, '0') + digits + after_;
    return before_ + std::string(spare, ' ') + sign + digits + after_;
}

} // namespace idisp::panel
