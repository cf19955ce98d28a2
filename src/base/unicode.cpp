#include "idisp/base/unicode.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace idisp {
namespace {

/// Takes one character off the front of `text`, or one byte if it is invalid.
std::optional<char32_t> take_character(std::string_view& text) {
    utf8proc_int32_t code_point = 0;
    const auto length = utf8proc_iterate(as_bytes(text).data(), std::ssize(text), &code_point);
    text.remove_prefix(length > 0 ? static_cast<std::size_t>(length) : 1);
    if (length <= 0)
        return std::nullopt;
    return static_cast<char32_t>(code_point);
}

/// Putting accents in order takes quadratic time, and Unicode's stream-safe format allows 30 on a letter.
bool has_pile_of_accents(std::string_view text) {
    for (int pile = 0; !text.empty();) {
        const utf8proc_property_t* property =
            utf8proc_get_property(static_cast<utf8proc_int32_t>(take_character(text).value_or(0)));
        pile = property->category >= UTF8PROC_CATEGORY_MN && property->category <= UTF8PROC_CATEGORY_ME ? pile + 1 : 0;
        if (pile > 30)
            return true;
    }
    return false;
}

std::optional<std::string> normalise(std::string_view text, int options) {
    if (std::all_of(text.begin(), text.end(), [](char letter) { return low_byte(letter) < 0x80; }))
        return std::string(text);
    if (has_pile_of_accents(text))
        throw bad_input(format_text("the text {} has more than 30 accents on one letter", quote(text)),
                        "type it again");
    utf8proc_uint8_t* mapped = nullptr;
    const auto length =
        utf8proc_map(as_bytes(text).data(), std::ssize(text), &mapped, static_cast<utf8proc_option_t>(options));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
    if (length < 0)
        return std::nullopt;
    return std::string(as_text({mapped, static_cast<std::size_t>(length)}));
}

bool controls_terminal(char32_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

} // namespace

std::size_t valid_utf8_length(std::string_view text) {
    for (std::string_view rest = text; !rest.empty();)
        if (const std::size_t at = text.size() - rest.size(); !take_character(rest))
            return at;
    return text.size();
}

bool is_utf8(std::string_view text) {
    return valid_utf8_length(text) == text.size();
}

std::u32string to_code_points(std::string_view text) {
    std::u32string code_points;
    while (!text.empty())
        code_points += take_character(text).value_or(replacement_character);
    return code_points;
}

std::string to_utf8(char32_t code_point) {
    std::array<utf8proc_uint8_t, 4> buffer{};
    const auto length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), buffer.data());
    return std::string(as_text({buffer.data(), static_cast<std::size_t>(length)}));
}

std::string to_utf8(std::u32string_view code_points) {
    std::string text;
    for (const char32_t code_point : code_points)
        text += to_utf8(code_point);
    return text;
}

std::string compose(std::string_view text) {
    auto composed = normalise(text, UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    if (!composed)
        throw bad_input(format_text("the text {} is not UTF-8", quote(text)), "convert it first, with iconv -t UTF-8");
    return std::move(*composed);
}

std::string without_accents(std::string_view text) {
    return normalise(text, UTF8PROC_DECOMPOSE | UTF8PROC_STRIPMARK).value_or(std::string(text));
}

std::string in_plain_forms(std::string_view text) {
    return normalise(text, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK).value_or(std::string(text));
}

std::string to_lower(std::string_view text) {
    std::u32string characters = to_code_points(text);
    for (char32_t& character : characters)
        character = static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(character)));
    return is_utf8(text) ? to_utf8(characters) : std::string(text);
}

std::string with_invalid_bytes_replaced(std::string_view text) {
    return is_utf8(text) ? std::string(text) : to_utf8(to_code_points(text));
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::uint8_t first = low_byte(text.front());
        const auto character = take_character(text);
        if (character && !controls_terminal(*character))
            result += to_utf8(*character);
        else if (first == '\n' || first == '\r')
            result += first == '\n' ? "\\n" : "\\r";
        else if (character && *character >= 0x80)
            result += format_text("\\u{:04X}", static_cast<std::uint32_t>(*character));
        else
            result += format_text("\\x{:02X}", first);
    }
    return result;
}

std::string quote(std::string_view text) {
    constexpr int most = 100;
    std::string_view rest = text;
    for (int i = 0; i < most && !rest.empty(); ++i)
        take_character(rest);
    return '"' + printable(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "\"" : "...\"");
}

std::string describe_character(char32_t code_point) {
    return format_text("{} (U+{:04X})", quote(to_utf8(code_point)), static_cast<std::uint32_t>(code_point));
}

} // namespace idisp
