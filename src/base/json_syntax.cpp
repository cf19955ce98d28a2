#include "idisp/base/json_syntax.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp {
namespace {

bool is_one_of(char letter, std::string_view letters) {
    return letters.find(letter) != std::string_view::npos;
}

/// For something that is no JSON value. `after` is the first character of the token in front of it.
std::string hint_for_word(std::string_view word, char after, bool in_brackets) {
    const std::string lower = lower_case(word);
    if (word.starts_with("```"))
        return "remove the ``` lines that came with the copied text";
    if (word.starts_with('#') && after != ':')
        return "a comment starts with //";
    if (!in_brackets)
        return "remove what stands outside the outermost { and }";
    if (word.starts_with('\'') || word.starts_with("“") || word.starts_with("‘") || word.starts_with("„"))
        return "use straight double quotes: \"";
    if (word.starts_with('=') || word.starts_with(';'))
        return "a colon follows a key, and a comma follows a value";
    if (!is_one_of(after, "{[,:"))
        return R"(remove it; a quote inside a string is written \")";
    if (lower == "true" || lower == "false" || lower == "null")
        return "write it in lower case";
    if (lower == "none" || lower == "nil" || lower == "undefined" || lower == "nan" || word.starts_with("..."))
        return "give a value, or leave it out";
    const bool size_or_hex = lower.find_first_not_of("0123456789abcdefx") == std::string::npos && contains(lower, "x");
    if (after == ':' && is_one_of(word.front(), "0123456789+-.") && !size_or_hex)
        return "write a plain number such as 10, with no unit, sum or leading zero";
    return "put keys, words and colours in straight double quotes";
}

/// "\uDB80\uDF35" for U+F0335.
std::string json_escape_of(char32_t character) {
    constexpr std::uint32_t first_of_two = 0x10000;
    const std::uint32_t code = character;
    if (code < first_of_two)
        return format_text("\\u{:04X}", code);
    const std::uint32_t rest = code - first_of_two;
    return format_text("\\u{:04X}\\u{:04X}", 0xD800 + (rest >> 10), 0xDC00 + (rest & 0x3FF));
}

/// Icon fonts list their characters as C and Python write them, \U000F0335, or as JavaScript does, \u{F0335}.
std::string hint_for_bad_escape(std::string_view string) {
    constexpr std::int64_t last_character = 0x10FFFF;
    for (std::size_t at = string.find('\\'); at != std::string_view::npos; at = string.find('\\', at + 2)) {
        const std::string_view escape = string.substr(at);
        std::string_view digits;
        if (escape.starts_with("\\U"))
            digits = escape.substr(2, 8);
        else if (escape.starts_with("\\u{"))
            digits = escape.substr(3, escape.find('}') - 3);
        const std::optional<std::int64_t> code = to_integer("0x" + std::string(digits));
        if (code && *code >= 0 && *code <= last_character)
            return format_text("JSON writes U+{:04X} as {}", *code, json_escape_of(static_cast<char32_t>(*code)));
    }
    return R"(write a backslash as \\ and a tab as \t)";
}

class Explainer {
public:
    Explainer(Source& source, std::span<const JsonToken> tokens, const JsonStop& stop)
        : source_(source), tokens_(tokens), stop_(stop) {}

    [[noreturn]] void explain() {
        if (tokens_.empty())
            source_.fail({}, "the file is empty", "`idisp config init` writes a starter layout");
        const auto read = static_cast<std::size_t>(
            std::partition_point(tokens_.begin(), tokens_.end(),
                                 [&](JsonToken token) { return token.start < stop_.bytes_read; }) -
            tokens_.begin());
        const std::size_t index = read > 0 ? read - 1 : 0;
        const std::string_view text = text_of(tokens_[index]);
        const auto at = static_cast<Offset>(tokens_[index].start);
        const char after = index > 0 ? first_of(index - 1) : '\0';
        if (text.front() == '"' && !stop_.is_value(text))
            source_.fail(static_cast<Offset>(stop_.bytes_read - 1),
                         "invalid JSON: a bad escape or a control character in a string", hint_for_bad_escape(text));
        if (!is_one_of(text.front(), "{}[],:\"") && !stop_.is_value(text))
            source_.fail(at, "invalid JSON: this is not a string, a number, true, false or null",
                         hint_for_word(text, after, stop_.open_bracket.has_value()));
        if (stop_.bytes_read > source_.text().size())
            source_.fail(stop_.open_bracket.value_or(at), "the file ends before this is closed",
                         format_text("add the missing {}", closer()));
        const auto [cause, hint] = misplaced(index, after);
        source_.fail(at, "invalid JSON: " + cause, hint);
    }

private:
    /// The cause and the hint for a valid token in the wrong place.
    [[nodiscard]] std::pair<std::string, std::string> misplaced(std::size_t index, char after) const {
        const char here = first_of(index);
        const bool closes = here == '}' || here == ']';
        const bool in_object = stop_.open_bracket && closer() == '}';
        const bool after_key = in_object && after == '"' && is_one_of(first_of(index - 2), "{,");
        if (after_key)
            return {"a colon is missing in front of this", "write \"key\": value"};
        if (after == ':' || (here == ',' && is_one_of(after, "{[,")))
            return {"a value is missing in front of this", "add it, or remove the comma or the key that is too many"};
        if (stop_.open_bracket && unclosed(closer()) > 0 && (closes || here == ':' || (in_object && here == '{')))
            return {format_text("a {} is missing in front of this", closer()),
                    format_text("the bracket on line {} is still open here", line_of(*stop_.open_bracket))};
        for (const char bracket : {'}', ']'}) {
            if (unclosed(bracket) < 0)
                return {format_text("there is a {} too many, here or above", bracket),
                        "remove it, or add the bracket that it should close"};
            if (unclosed(bracket) > 0 && (closes || here == ':'))
                return {format_text("a {} is missing, here or above", bracket), "check that each bracket is closed"};
        }
        if (!stop_.open_bracket)
            return {"this stands outside the outermost brackets",
                    "remove it, or look for a bracket that closes too early"};
        if (closes)
            return {format_text("this {} closes the bracket on line {}", here, line_of(*stop_.open_bracket)),
                    format_text("write {} for that", closer())};
        if (in_object && is_one_of(after, "{,"))
            return {"a key is missing in front of this", "write \"key\": value"};
        if (here == ':')
            return {"a colon cannot stand here", "keys and their values stand inside { and }, with commas between"};
        return {"a comma is missing in front of this", "add it"};
    }

    /// How many more brackets of this kind the whole file opens than it closes.
    [[nodiscard]] int unclosed(char closing) const {
        int balance = 0;
        for (std::size_t i = 0; i < tokens_.size(); ++i)
            balance += first_of(i) == closing ? -1 : first_of(i) == (closing == '}' ? '{' : '[') ? 1 : 0;
        return balance;
    }

    [[nodiscard]] char closer() const {
        return source_.text()[static_cast<std::size_t>(stop_.open_bracket.value_or(Offset{}))] == '[' ? ']' : '}';
    }

    [[nodiscard]] std::ptrdiff_t line_of(Offset at) const {
        const std::string_view before = std::string_view(source_.text()).substr(0, static_cast<std::size_t>(at));
        return 1 +
               std::max(std::count(before.begin(), before.end(), '\n'), std::count(before.begin(), before.end(), '\r'));
    }

    [[nodiscard]] std::string_view text_of(JsonToken token) const {
        return stop_.text.substr(token.start, token.length);
    }
    [[nodiscard]] char first_of(std::size_t index) const { return source_.text()[tokens_[index].start]; }

    Source& source_;
    std::span<const JsonToken> tokens_;
    const JsonStop& stop_;
};

} // namespace

void explain_syntax_error(Source& source, std::span<const JsonToken> tokens, const JsonStop& stop) {
    Explainer(source, tokens, stop).explain();
}

} // namespace idisp
