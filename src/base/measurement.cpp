#include "idisp/base/measurement.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp {
namespace {

constexpr std::string_view separators = ".,' _";

bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

bool is_letter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/// With ASCII for the minus sign, the apostrophe and the spaces that group digits.
std::string with_plain_signs(std::string_view text) {
    std::string plain = with_look_alikes(text);
    for (const auto& [fancy, simple] : {std::pair<std::string_view, std::string_view>{"−", "-"},
                                        {"–", "-"},
                                        {"’", "'"},
                                        {"\u00A0", " "},
                                        {"\u2009", " "},
                                        {"\u202F", " "},
                                        {"\u200E", ""},
                                        {"\u200F", ""}})
        for (std::size_t at = plain.find(fancy); at != std::string::npos; at = plain.find(fancy, at))
            plain.replace(at, fancy.size(), simple);
    return plain;
}

/// The digits at the start of a text, and the separators that have a digit behind them.
std::string_view leading_digits(std::string_view text) {
    std::size_t end = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (is_digit(text[at]))
            end = at + 1;
        else if (at != end || separators.find(text[at]) == std::string_view::npos)
            break;
    }
    return text.substr(0, end);
}

/// The last separator is the decimal mark, unless it is one that cannot be, or occurs twice.
std::size_t decimal_mark_in(std::string_view digits) {
    const std::size_t last = digits.find_last_of(separators);
    if (last == std::string_view::npos)
        return digits.size();
    const bool may_be_mark = digits[last] == '.' || digits[last] == ',';
    return may_be_mark && digits.find(digits[last]) == last ? last : digits.size();
}

/// Without the separators. No value unless they are all alike, and part thousands, or hundreds as in India.
std::optional<std::string> ungrouped(std::string_view whole) {
    const std::size_t first = whole.find_first_of(separators);
    if (first == std::string_view::npos)
        return std::string(whole);
    const Words groups = split(whole, whole[first]);
    for (std::size_t i = 0; i < groups.size(); ++i) {
        std::size_t least = whole[first] == ',' ? 2 : 3;
        if (i == 0)
            least = 1;
        else if (i + 1 == groups.size())
            least = 3;
        const std::string& group = groups[i];
        if (group.size() < least || group.size() > 3 || !std::all_of(group.begin(), group.end(), is_digit))
            return std::nullopt;
    }
    return join(groups, "");
}

/// A unit's only digits are single ones behind a letter, as in "m3", "CO2" and "s-1", and the size of dust in "PM2.5".
bool is_unit(std::string_view unit) {
    if (unit.starts_with('^') || unit.starts_with("²") || unit.starts_with("½") || unit.starts_with("¼"))
        return false;
    const std::string_view checked = unit.substr(0, unit.find("PM"));
    for (std::size_t at = 0; at < checked.size(); ++at) {
        if (!is_digit(checked[at]))
            continue;
        std::string_view before = checked.substr(0, at);
        if (before.ends_with('^') || before.ends_with('-'))
            before.remove_suffix(1);
        const bool follows_letter = !before.empty() && is_letter(before.back()) && lower_case(before) != "x";
        const bool is_single = at + 1 == checked.size() || !is_digit(checked[at + 1]);
        if (!follows_letter || !is_single)
            return false;
    }
    return true;
}

double factor_of(char prefix) {
    if (prefix == 'k' || prefix == 'K')
        return 1e3;
    if (prefix == 'M')
        return 1e6;
    return prefix == 'G' ? 1e9 : 1;
}

} // namespace

std::optional<Measurement> read_measurement(std::string_view text) {
    if (const std::optional<double> number = to_decimal(text)) // only to save time
        return Measurement{*number};
    const std::string plain = with_plain_signs(text);
    std::string_view rest = trim(plain);
    const bool is_negative = rest.starts_with('-');
    if (is_negative || rest.starts_with('+'))
        rest.remove_prefix(1);
    const std::string_view digits = leading_digits(rest);
    rest.remove_prefix(digits.size());
    const std::size_t mark = decimal_mark_in(digits);
    const std::optional<std::string> whole = ungrouped(digits.substr(0, mark));
    if (digits.empty() || !whole)
        return std::nullopt;
    const std::string fraction(digits.substr(std::min(mark + 1, digits.size())));

    // The rest is read too, for an exponent.
    const std::string usual = (is_negative ? "-0" : "0") + *whole + "." + fraction + "0" + std::string(rest);
    std::string_view behind = usual;
    const auto value = take_decimal(behind);
    if (!value || !is_unit(behind))
        return std::nullopt;
    const std::string_view unit = trim(behind);
    const double factor = unit.empty() ? 1 : factor_of(unit.front());
    const bool may_group = mark < digits.size() && digits[mark] == ',' && fraction.size() == 3 && mark >= 1 &&
                           mark <= 3 && digits.front() != '0';
    if (may_group)
        return Measurement{.value = *value, .unit = std::string(unit), .other_meaning = *value * 1000};
    if (unit == "k")
        return Measurement{.value = *value * factor};
    Measurement found{.value = *value, .unit = std::string(unit)};
    if (factor > 1 && unit.size() == 1 && behind != " K") // which is kelvin
        found.other_meaning = *value * factor;
    if (factor > 1 && unit.size() > 1 && *value != 0)
        found.without_prefix = *value * factor;
    return found;
}

} // namespace idisp
