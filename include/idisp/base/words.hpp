#pragma once

#include "idisp/base/types.hpp"

/// Reading the words and numbers that people type, and writing them back in messages.
namespace idisp {

struct Size;

std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
std::string_view trim(std::string_view text);
bool contains(std::string_view text, std::string_view part);
/// In any letter case. The suffixes are in lower case.
bool has_suffix(std::string_view name, const Words& suffixes);
Words split(std::string_view text, char separator);
std::string join(const Words& words, std::string_view separator);
/// With `by` in place of each `mark`, which must not be empty.
std::string replaced(std::string_view text, std::string_view mark, std::string_view by);

/// The text as one word for a shell, in single quotes if it needs them.
std::string shell_word(const std::string& text);

/// "1 screen", "2 screens".
std::string counted(std::size_t count, std::string_view noun);

/// "480x320".
std::string to_text(Size size);

/// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> closest(std::string_view word, const Words& candidates);

/// A hint: "did you mean ...?" if a candidate is close, else the start of the list.
std::string suggest(std::string_view word, const Words& candidates);

/// The position of `word` in `choices`, in any letter case. Throws, calling it a `what`.
std::size_t choose(std::string_view word, const Words& choices, std::string_view what);

/// A decimal or 0x hexadecimal integer with an optional sign, and nothing else.
std::optional<std::int64_t> to_integer(std::string_view text);

/// Takes a finite number such as -1.5e3 off the front of `text`. No value, and nothing is taken, if there is none.
std::optional<double> take_decimal(std::string_view& text);
/// Such a number, and nothing else.
std::optional<double> to_decimal(std::string_view text);

/// These throw an error that calls the value `what`.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max, std::string_view what);
int parse_int(std::string_view text, int min, int max, std::string_view what);
double parse_decimal(std::string_view text, double min, double max, std::string_view what);
Size parse_size(std::string_view text, Size max, std::string_view what);

/// Letters, digits and single underscores only, with none at either end. May be empty or start with a digit.
std::string identifier_part(std::string_view name);
/// The same, but characters of other scripts than Latin are kept as their numbers, such as "u0416", so that names in
/// any script stay apart.
std::string c_identifier_part(std::string_view name);

} // namespace idisp
