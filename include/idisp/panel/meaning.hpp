#pragma once

#include "idisp/base/json.hpp"
#include "idisp/panel/value.hpp"

/// What the text of a value means, on any display.
namespace idisp::panel {

/// Whether it is NaN or infinity as C, Python, JavaScript or an Arduino prints them: "-nan", "Infinity" or "ovf".
bool is_not_finite(std::string_view text);
/// Blank, or one of the words with which sensors say that they have no value.
bool means_no_value(std::string_view text);

/// A string without its quotes, nothing for null, and anything else as JSON.
std::string text_of(const Json& json);

/// "2" for "2.000000", which is how C prints a double. Any other word is returned as it is.
std::string without_zero_decimals(std::string_view word);
/// In any letter case. "on" and "off" also answer to "true", "false", "1" and "0", and "2" to "2.0".
std::optional<std::size_t> find_state(const Words& names, std::string_view text);

/// The name of the state for any text that names no other.
constexpr std::string_view any_other_state = "*";
/// As `find_state`, but a text that names none and has a value gets the state "*", if there is one.
std::optional<std::size_t> state_for(const Words& names, std::string_view text);
/// In a payload, and in the text of the state "*".
constexpr std::string_view value_mark = "{value}";

/// A word that a line can have as its target. Throws if it is empty or a number. `what` names it in that message.
std::string parse_target_word(std::string_view text, std::string_view what);
/// Throws if it is empty, or is one of the earlier names in any letter case.
std::string parse_state_name(std::string_view text, const Words& earlier);
/// The error for a value whose text is none of the states.
Error no_such_state(const Words& names, const Value& value);

/// How a target puts a value into words.
struct Wording {
    Words state_names = {};
    Words state_texts = {};
    std::optional<std::string> placeholder = {};
    std::optional<std::string> format = {};

    /// The text of the state "*", if that shows the text that has come. Otherwise it is empty.
    [[nodiscard]] std::string wrapper() const;
    /// A state's text, the placeholder, a number in its format, or else the text as it is.
    [[nodiscard]] std::string words_for(std::string_view text) const;
    /// Only the last two of those.
    [[nodiscard]] std::string formatted(std::string_view text) const;
};

} // namespace idisp::panel
