#pragma once

#include "idisp/base/types.hpp"

/// What the text of a value means, on any display.
namespace idisp::panel {

/// What C, Python, JavaScript or an Arduino prints for a number that is none, such as "-nan", "Infinity" or "ovf".
bool is_not_finite(std::string_view text);
/// Blank, or one of the words with which sensors say that they have no value.
bool means_no_value(std::string_view text);

/// The member of a JSON text at a path such as `air.humidity` or `cells.0`. Throws if there is none.
std::string field_of(const std::string& text, const std::string& path);

/// In any letter case. "on" and "off" also answer to "true", "false", "1" and "0".
std::optional<std::size_t> find_state(const Words& names, std::string_view text);

/// How a target puts a value into words.
struct Wording {
    Words state_names = {};
    Words state_texts = {};
    std::optional<std::string> placeholder = {};
    std::optional<std::string> format = {};

    /// A state's text, the placeholder, a number in its format, or else the text as it is.
    [[nodiscard]] std::string words_for(std::string_view text) const;
};

} // namespace idisp::panel
