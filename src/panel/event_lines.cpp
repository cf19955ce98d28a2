#include "idisp/panel/event_lines.hpp"

#include "idisp/base/format.hpp"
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

std::string name_in(const Event& event) {
    if (!event.name.empty())
        return as_one_word(printable(event.name));
    if (event.address)
        return format_text("0x{:06X}", *event.address);
    if (event.id && event.page)
        return format_text("{}:{}", *event.page, *event.id);
    if (event.id)
        return std::to_string(*event.id);
    return event.kind == EventKind::page ? "page" : "touch";
}

std::string value_in(const Event& event) {
    if (!event.screen_name.empty())
        return printable(event.screen_name);
    if (event.text)
        return printable(*event.text);
    if (event.position)
        return format_text("{} {}", event.position->x, event.position->y);
    const Json json = to_json(event);
    const Json* value = json.find(event.kind == EventKind::page ? "page" : "scaled");
    if (value == nullptr)
        value = json.find("value");
    return value != nullptr ? to_text(*value) : "";
}

} // namespace

std::optional<std::string> EventLines::line_for(const Event& event) {
    const std::string name = name_in(event);
    if (event.pressed) {
        const std::string pressed_before = std::exchange(last_press_, *event.pressed ? name : "");
        if (!*event.pressed && pressed_before == name)
            return std::nullopt;
    }
    const std::string value = value_in(event);
    return value.empty() ? name : name + " " + value;
}

} // namespace idisp::panel
