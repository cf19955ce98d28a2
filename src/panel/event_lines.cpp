#include "idisp/panel/event_lines.hpp"

#include "idisp/base/unicode.hpp"

namespace idisp::panel {
namespace {

/// Puts the name in quotes if `parse_text_line` needs them to read it back.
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
        const bool ends_last_press = !*event.pressed && last_press_ == name;
        last_press_ = *event.pressed ? name : "";
        if (ends_last_press)
            return std::nullopt;
    }
    const std::string value = printable(value_of(event).value_or(""));
    return value.empty() ? name : name + " " + value;
}

bool Debouncer::counts(const Event& event, Time now) {
    std::erase_if(last_, [&](const auto& entry) { return now - entry.second.at >= window_; });
    const std::string object = object_key_of(event);
    if (const auto last = last_.find(object); last != last_.end() && last->second.event == event)
        return false;
    last_[object] = {event, now};
    return true;
}

} // namespace idisp::panel
