#include "idisp/base/words.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/geometry.hpp"
#include "idisp/base/unicode.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>

namespace idisp {
namespace {

/// Edits between two words, where swapping neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> above(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(above.begin(), above.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
        older.swap(above);
        above.swap(row);
    }
    return above[b.size()];
}

std::string shift_letters(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& letter : result)
        if (letter >= from && letter < from + 26)
            letter = static_cast<char>(letter - from + to);
    return result;
}

} // namespace

std::string lower_case(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool has_suffix(std::string_view name, const Words& suffixes) {
    const std::string lower = lower_case(name);
    const auto ends_name = [&](const std::string& suffix) { return lower.ends_with(suffix); };
    return std::any_of(suffixes.begin(), suffixes.end(), ends_name);
}

Words split(std::string_view text, char separator) {
    Words words;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        words.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return words;
}

std::string replaced(std::string_view text, std::string_view mark, std::string_view by) {
    std::string changed;
    for (std::size_t at = text.find(mark); at != std::string_view::npos; at = text.find(mark)) {
        changed.append(text.substr(0, at)).append(by);
        text.remove_prefix(at + mark.size());
    }
    return changed.append(text);
}

std::string join(const Words& words, std::string_view separator) {
    std::string text;
    for (const std::string& word : words) {
        if (&word != words.data())
            text += separator;
        text += word;
    }
    return text;
}

std::string shell_word(const std::string& text) {
    const bool plain = text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/.:_-") ==
                       std::string::npos;
    return plain && !text.empty() ? text : "'" + join(split(text, '\''), R"('\'')") + "'";
}

std::string counted(std::size_t count, std::string_view noun) {
    return format_text("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string to_text(Size size) {
    return format_text("{}x{}", size.width, size.height);
}

std::optional<std::string> closest(std::string_view word, const Words& candidates) {
    constexpr std::size_t longest = 64;
    if (word.size() > longest)
        return std::nullopt;
    const std::string wanted = lower_case(word);
    for (const auto& [letter, meant] : {std::pair{"w", "width"}, {"h", "height"}})
        if (wanted == letter && std::find(candidates.begin(), candidates.end(), meant) != candidates.end())
            return meant;
    std::optional<std::string> best;
    std::size_t best_distance = std::max<std::size_t>(1, (word.size() + 1) / 3) + 1;
    for (const std::string& candidate : candidates) {
        if (candidate.size() > longest)
            continue;
        const std::size_t distance = edit_distance(wanted, lower_case(candidate));
        if (distance < best_distance && distance < word.size()) {
            best = candidate;
            best_distance = distance;
        }
    }
    return best;
}

std::string suggest(std::string_view word, const Words& candidates) {
    constexpr std::ptrdiff_t most = 24;
    if (const auto near = closest(word, candidates))
        return format_text("did you mean {}?", quote(*near));
    if (candidates.empty())
        return {};
    const Words shown(candidates.begin(), candidates.begin() + std::min(most, std::ssize(candidates)));
    return "use one of: " + join(shown, ", ") + (shown.size() < candidates.size() ? ", ..." : "");
}

std::size_t choose(std::string_view word, const Words& choices, std::string_view what) {
    const auto found = std::find(choices.begin(), choices.end(), lower_case(trim(word)));
    if (found == choices.end())
        throw bad_input(format_text("unknown {} {}", what, quote(word)), suggest(word, choices));
    return static_cast<std::size_t>(found - choices.begin());
}

std::optional<std::int64_t> to_integer(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+'))
        text.remove_prefix(1);
    const bool hex = text.starts_with("0x") || text.starts_with("0X");
    if (hex)
        text.remove_prefix(2);
    std::uint64_t magnitude = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), magnitude, hex ? 16 : 10);
    const auto largest = static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max()) + (negative ? 1 : 0);
    if (failure != std::errc() || end != text.data() + text.size() || magnitude > largest)
        return std::nullopt;
    return static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
}

/// macOS has no from_chars for a double. strtod reads more forms than these, so it gets only the characters that may
/// belong. It would follow the locale, but idisp sets none.
std::optional<double> take_decimal(std::string_view& text) {
    const std::string candidate(text.substr(0, text.find_first_not_of("0123456789.eE+-")));
    char* end = nullptr;
    const double value = std::strtod(candidate.c_str(), &end);
    if (end == candidate.c_str() || candidate.starts_with('+') || !std::isfinite(value))
        return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(end - candidate.c_str()));
    return value;
}

std::optional<double> to_decimal(std::string_view text) {
    const auto value = take_decimal(text);
    return text.empty() ? value : std::nullopt;
}

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max, std::string_view what) {
    const auto value = to_integer(trim(text));
    if (!value || *value < min || *value > max)
        throw bad_input(format_text("{} cannot be {}", what, quote(text)),
                        format_text("give a whole number from {} to {}", min, max));
    return *value;
}

int parse_int(std::string_view text, int min, int max, std::string_view what) {
    return static_cast<int>(parse_integer(text, min, max, what));
}

double parse_decimal(std::string_view text, double min, double max, std::string_view what) {
    const auto value = to_decimal(text);
    if (!value || *value < min || *value > max)
        throw bad_input(format_text("{} cannot be {}", what, quote(text)),
                        format_text("give a number from {} to {}", min, max));
    return *value;
}

Size parse_size(std::string_view text, Size max, std::string_view what) {
    const Words sides = split(lower_case(text), 'x');
    const std::int64_t width = to_integer(trim(sides.front())).value_or(0);
    const std::int64_t height = to_integer(trim(sides.back())).value_or(0);
    if (sides.size() != 2 || width < 1 || height < 1 || width > max.width || height > max.height)
        throw bad_input(format_text("{} cannot be {}", what, quote(text)),
                        "give WIDTHxHEIGHT, from 1x1 to " + to_text(max));
    return {static_cast<int>(width), static_cast<int>(height)};
}

std::string identifier_part(std::string_view name) {
    std::string result;
    for (const char letter : without_accents(name)) {
        const int lower = letter | 0x20;
        if ((letter >= '0' && letter <= '9') || (lower >= 'a' && lower <= 'z'))
            result += letter;
        else if (!result.empty() && result.back() != '_')
            result += '_';
    }
    if (result.ends_with('_'))
        result.pop_back();
    return result;
}

std::string c_identifier_part(std::string_view name) {
    const auto is_latin_or_punctuation = [](char32_t c) {
        return c < 0x370 || (c >= 0x1E00 && c < 0x1F00) || (c >= 0x2000 && c < 0x2070);
    };
    const auto spelt = [&](const auto& stays) {
        std::string text;
        for (const char32_t c : to_code_points(is_utf8(name) ? compose(name) : std::string(name)))
            text += stays(c) ? to_utf8(c) : format_text("_u{:04x}_", static_cast<std::uint32_t>(c));
        return identifier_part(text);
    };
    const std::string part = spelt(is_latin_or_punctuation);
    return part.empty() ? spelt([](char32_t c) { return c < 0x80; }) : part;
}

} // namespace idisp
