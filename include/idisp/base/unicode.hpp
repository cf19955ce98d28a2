#pragma once

#include "idisp/base/types.hpp"

/// Strings inside the program are UTF-8. These functions guard the borders.
namespace idisp {

constexpr char32_t replacement_character = 0xFFFD;
constexpr std::string_view byte_order_mark = "\uFEFF";
constexpr std::string_view hint_to_convert =
    "save it as UTF-8, or convert it: iconv -f CP1252 -t UTF-8, with its own encoding in place of CP1252";

bool is_utf8(std::string_view text);
/// Where the first byte is that is not UTF-8, or the text's size.
std::size_t valid_utf8_length(std::string_view text);

/// In these two, each invalid byte becomes the replacement character.
std::string with_invalid_bytes_replaced(std::string_view text);
std::u32string to_code_points(std::string_view text);
std::string to_utf8(char32_t code_point);
std::string to_utf8(std::u32string_view code_points);

/// Joins letters with their combining accents (NFC). Throws if `text` is not UTF-8.
std::string compose(std::string_view text);
std::string without_accents(std::string_view text);
/// Also turns raised, lowered, joined and wide forms into ordinary characters (NFKD).
std::string in_plain_forms(std::string_view text);

/// In any alphabet. Text that is not UTF-8 is left as it is.
std::string to_lower(std::string_view text);

/// Safe for a terminal: control codes, direction overrides and invalid bytes become escapes such as \x1B.
std::string printable(std::string_view text);

/// Printable, in double quotes, and shortened if it is long.
std::string quote(std::string_view text);

/// `"Ж" (U+0416)`.
std::string describe_character(char32_t code_point);

} // namespace idisp
