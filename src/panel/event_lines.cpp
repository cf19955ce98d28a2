#include "idisp/panel/event_lines.hpp"

#include "idisp/base/unicode.hpp"

#include <utility>

namespace idisp::panel {
namespace {

/// As `parse_text_line` reads it.
std::string as_one_word(const std::string& name) {
    if (name.find(' ') == std::string::npos && !name.starts_with('"'))
        return name;
    std::string word = "\"";
    for (const char character : name) {
        if (character == '"' || character == '\\')
            word += '\\';
        word += character;
    }
    return word + '"';
}

} // namespace

std::optional<std::string> EventLines::line_for(const Event& event) {
    const std::string name = as_one_word(printable(name_of(event)));
    if (event.pressed) {
        const std::string pressed_before = std::exchange(last_press_, *event.pressed ? name : "");
        if (!*event.pressed && pressed_before == name)
            return std::nullopt;
    }
    const std::string value = printable(value_of(event).value_or(""));
    return value.empty() ? name : name + " " + value;
}

} // namespace idisp::panel
