#include "idisp/panel/meaning.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/number.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// Any other word is returned as it is.
std::string as_on_or_off(const std::string& word) {
    if (word == "true" || word == "1")
        return "on";
    return word == "false" || word == "0" ? "off" : word;
}

} // namespace

std::string without_zero_decimals(std::string_view word) {
    const std::size_t last = word.find_last_not_of('0');
    const bool has_zero_decimals = to_decimal(word) && last != std::string_view::npos && word[last] == '.';
    return std::string(has_zero_decimals ? word.substr(0, last) : word);
}

bool is_not_finite(std::string_view text) {
    std::string word = lower_case(text);
    if (word.starts_with('-') || word.starts_with('+'))
        word.erase(0, 1);
    if (word.ends_with(')')) // as in nan(ind)
        word = word.substr(0, word.find('('));
    const bool is_from_windows = word.starts_with("1.#"); // as in 1.#INF
    return word == "nan" || word == "qnan" || word == "snan" || word == "inf" || word == "infinity" || word == "ovf" ||
           is_from_windows;
}

bool means_no_value(std::string_view text) {
    const std::string word = lower_case(trim(text));
    return word.empty() || word == "unavailable" || word == "unknown" || word == "null" || is_not_finite(word);
}

std::string text_of(const Json& json) {
    if (const auto* text = json.as<std::string>())
        return *text;
    return json.is_null() ? "" : to_text(json);
}

std::optional<std::size_t> find_state(const Words& names, std::string_view text) {
    const std::string word = lower_case(compose(trim(text)));
    const std::string whole = without_zero_decimals(word);
    for (const std::string& wanted : {word, whole, as_on_or_off(whole)})
        for (std::size_t state = 0; state < names.size(); ++state)
            if (lower_case(names[state]) == wanted)
                return state;
    return std::nullopt;
}

std::optional<std::size_t> state_for(const Words& names, std::string_view text) {
    const std::optional<std::size_t> named = find_state(names, text);
    return named || means_no_value(text) ? named : find_state(names, any_other_state);
}

std::string parse_target_word(std::string_view text, std::string_view what) {
    if (trim(text).empty() || to_integer(text))
        throw bad_input(format_text("{} cannot be a {}", quote(text), what),
                        "use a word: a number would be taken for an id");
    return compose(text);
}

std::string parse_state_name(std::string_view text, const Words& earlier) {
    std::string name = compose(trim(text));
    const auto is_the_same = [&](const std::string& other) { return lower_case(other) == lower_case(name); };
    if (name.empty() || std::any_of(earlier.begin(), earlier.end(), is_the_same))
        throw bad_input(format_text("the state name {} is empty, or another state has it too", quote(name)),
                        "rename it; letter case does not count");
    return name;
}

Error no_such_state(const Words& names, const Value& value) {
    return bad_input(format_text("{} has no state {}", quote(value.target), quote(value.text)),
                     suggest(value.text, names));
}

std::string Wording::wrapper() const {
    const std::optional<std::size_t> state = find_state(state_names, any_other_state);
    return state && contains(state_texts.at(*state), value_mark) ? state_texts.at(*state) : "";
}

std::string Wording::words_for(std::string_view text) const {
    const std::optional<std::size_t> state = state_for(state_names, text);
    if (state && state_names[*state] != any_other_state)
        return state_texts.at(*state);
    if (means_no_value(text) && (placeholder || !state_names.empty()))
        return placeholder.value_or("");
    return state ? replaced(state_texts.at(*state), value_mark, formatted(text)) : formatted(text);
}

std::string Wording::formatted(std::string_view text) const {
    return format ? NumberFormat(*format).applied_to(text) : std::string(text);
}

} // namespace idisp::panel
