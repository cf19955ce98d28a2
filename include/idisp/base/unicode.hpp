#pragma once

#include "idisp/base/types.hpp"

/// Strings inside the program are UTF-8. These functions guard the borders.
namespace idisp {

constexpr char32_t replacement_character = 0xFFFD;

bool is_utf8(std::string_view text);
/// Where the first byte is that is not UTF-8, or the text's size.
std::size_t valid_utf8_length(std::string_view text);

/// Each invalid byte becomes the replacement character.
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

/// iconv's name for UTF-16 or UTF-32, if the first bytes of a file show one of them. Otherwise null.
const char* wide_encoding(std::string_view start);
/// A text file's contents as UTF-8. Recognises UTF-8, UTF-16 and UTF-32; anything else is Windows-1252. A file
/// that is mostly UTF-8 is left as it is, so that the reader can point at its stray bytes.
std::string decode_text_file(ByteView file);

/// Whether `decode_text_file` has to guess that the file is Windows-1252.
bool encoding_is_a_guess(ByteView file);
/// For a text that was taken for Windows-1252: its first word that no Western language would have, or nothing. Other
/// alphabets come out as runs of accented letters, and Polish with signs inside its words.
std::string unlikely_word(std::string_view text);

/// Safe for a terminal: control codes, direction overrides and invalid bytes become escapes such as \x1B.
std::string printable(std::string_view text);

/// Printable, in double quotes, and shortened if it is long.
std::string quote(std::string_view text);

/// `"Ж" (U+0416)`.
std::string describe_character(char32_t code_point);

} // namespace idisp
