#include "idisp/protocols/common/number_coding.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/color.hpp"
#include "idisp/panel/meaning.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace idisp::protocols {
namespace {

/// A whole number that may take all 64 bits beside its sign.
struct Whole {
    bool is_negative = false;
    std::uint64_t magnitude = 0;
};

std::uint64_t all_bits(int bits) {
    return ~std::uint64_t{0} >> (64 - bits);
}

/// Reads an integer without going through a double, which would lose the last digits of a 64-bit number.
std::optional<Whole> exact_whole(std::string_view text) {
    if (const std::optional<std::int64_t> number = to_integer(text)) {
        const auto pattern = static_cast<std::uint64_t>(*number);
        return Whole{.is_negative = *number < 0, .magnitude = *number < 0 ? 0 - pattern : pattern};
    }
    Whole large;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), large.magnitude);
    return failure == std::errc() && end == text.data() + text.size() ? std::optional(large) : std::nullopt;
}

/// Moves the decimal point to the right by `decimals`, and rounds. No value if the result has more than 64 bits.
std::optional<Whole> rounded(double number, int decimals) {
    const double magnitude = panel::shifted_and_rounded(std::abs(number), decimals);
    if (magnitude >= 0x1p64)
        return std::nullopt;
    return Whole{.is_negative = number < 0 && magnitude > 0, .magnitude = static_cast<std::uint64_t>(magnitude)};
}

/// A variable holds only the digits, so "1.2 kW" would be wrong on a display that shows watts.
void check_unit(const panel::Value& value, const std::string& unit) {
    const std::optional<Measurement> number = read_measurement(value.text);
    if (!number || (!unit.empty() && in_plain_forms(number->unit) == in_plain_forms(unit)))
        return;
    if (!unit.empty() && !number->unit.empty())
        throw bad_input(format_text("{} is in {}, and {} is not", quote(value.target), quote(unit), quote(value.text)),
                        "send a plain number");
    if (number->without_prefix)
        throw bad_input(has_two_meanings(value, number->value, *number->without_prefix).what(),
                        R"(send a plain number, or give the name the "unit" that the display shows)");
}

Error does_not_fit(const NumberCoding& coding, const panel::Value& value, std::int64_t first, std::int64_t last) {
    return bad_input(
        format_text("{} does not fit in the {} bits of {}", quote(value.text), coding.bits, quote(value.target)),
        format_text("give a number from {} to {}", coding.to_words(first), coding.to_words(last)));
}

std::int64_t whole_to_raw(const NumberCoding& coding, const panel::Value& value) {
    const panel::Value scaled{value.target, coding.scale.applied_to(value)};
    std::optional<Whole> whole = coding.decimals == 0 ? exact_whole(trim(scaled.text)) : std::nullopt;
    if (!whole)
        whole = rounded(number_in(scaled).value, coding.decimals);
    const bool has_sign = coding.kind == NumberKind::with_sign;
    const std::uint64_t highest = all_bits(has_sign ? coding.bits - 1 : coding.bits);
    const std::uint64_t lowest = has_sign ? highest + 1 : 0; // without its sign
    if (whole && coding.is_clamped)
        whole->magnitude = std::min(whole->magnitude, whole->is_negative ? lowest : highest);
    if (!whole || whole->magnitude > (whole->is_negative ? lowest : highest))
        throw does_not_fit(coding, value, with_top_bit_as_sign(lowest, coding.bits),
                           with_top_bit_as_sign(highest, coding.bits));
    const std::uint64_t pattern = whole->is_negative ? 0 - whole->magnitude : whole->magnitude;
    return with_top_bit_as_sign(pattern, coding.bits);
}

std::int64_t float_to_raw(const NumberCoding& coding, const panel::Value& value) {
    using Limits = std::numeric_limits<float>;
    const double number = panel::number_in({value.target, coding.scale.applied_to(value)}).value;
    if (std::abs(number) > static_cast<double>(Limits::max()))
        throw does_not_fit(coding, value, std::bit_cast<std::int32_t>(Limits::lowest()),
                           std::bit_cast<std::int32_t>(Limits::max()));
    return std::bit_cast<std::int32_t>(static_cast<float>(number));
}

} // namespace

std::int64_t with_top_bit_as_sign(std::uint64_t pattern, int bits) {
    return static_cast<std::int64_t>(pattern << (64 - bits)) >> (64 - bits);
}

std::int64_t NumberCoding::usual_placeholder() const {
    constexpr std::uint64_t grey = 0x8410;
    switch (kind) {
    case NumberKind::with_sign:
        break;
    case NumberKind::without_sign:
        return with_top_bit_as_sign(all_bits(bits), bits);
    case NumberKind::floating:
        return std::bit_cast<std::int32_t>(std::numeric_limits<float>::quiet_NaN());
    case NumberKind::color:
        return with_top_bit_as_sign(grey, bits);
    }
    return with_top_bit_as_sign(all_bits(bits - 1) + 1, bits);
}

std::int64_t NumberCoding::to_raw(const panel::Value& value) const {
    if (const std::optional<std::size_t> state = panel::find_state(state_names, value.text))
        return state_numbers.at(*state);
    if (panel::means_no_value(value.text)) {
        if (!placeholder)
            throw bad_input(format_text("{} keeps its old number while it has no value", quote(value.target)),
                            R"(to show that it has none, remove its "placeholder": "keep")");
        return *placeholder;
    }
    if (!state_names.empty()) {
        const std::optional<std::int64_t> number = to_integer(panel::without_zero_decimals(trim(value.text)));
        if (number && std::find(state_numbers.begin(), state_numbers.end(), *number) != state_numbers.end())
            return *number;
        if (const std::optional<std::size_t> other = panel::state_for(state_names, value.text))
            return state_numbers.at(*other);
        throw no_such_state(state_names, value);
    }
    if (kind == NumberKind::color) {
        const Rgb565 color = to_rgb565(parse_color(value.text));
        return with_top_bit_as_sign(static_cast<std::uint16_t>(color), bits);
    }
    check_unit(value, unit);
    return kind == NumberKind::floating ? float_to_raw(*this, value) : whole_to_raw(*this, value);
}

std::string NumberCoding::to_words(std::int64_t raw) const {
    const auto state = std::find(state_numbers.begin(), state_numbers.end(), raw);
    if (state != state_numbers.end())
        return state_names.at(static_cast<std::size_t>(state - state_numbers.begin()));
    if (kind == NumberKind::color) {
        const Rgba color = to_rgba(static_cast<Rgb565>(raw & 0xFFFF));
        return format_text("#{:02X}{:02X}{:02X}", color.r, color.g, color.b);
    }
    std::string number = std::to_string(raw);
    if (kind == NumberKind::without_sign)
        number = std::to_string(static_cast<std::uint64_t>(raw) & all_bits(bits));
    if (kind == NumberKind::floating)
        number = format_text("{}", std::bit_cast<float>(static_cast<std::int32_t>(raw)));
    const panel::Scale inverse{.factor = std::pow(10, -decimals) / scale.factor,
                               .offset = -scale.offset / scale.factor};
    return inverse.applied_to({"", number});
}

bool NumberCoding::is_plain() const {
    return kind == NumberKind::with_sign && decimals == 0 && scale == panel::Scale() && state_names.empty();
}

} // namespace idisp::protocols
