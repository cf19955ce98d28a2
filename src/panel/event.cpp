#include "idisp/panel/event.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"

#include <cmath>

namespace idisp::panel {

std::string name_of(const Event& event) {
    if (!event.name.empty())
        return event.name;
    if (!event.place.empty())
        return event.place;
    if (event.address)
        return format_text("0x{:06X}", *event.address);
    if (event.id && event.page)
        return format_text("{}:{}", *event.page, *event.id);
    if (event.id)
        return std::to_string(*event.id);
    return event.kind == EventKind::page ? "page" : "touch";
}

std::optional<std::string> value_of(const Event& event) {
    if (!event.screen_name.empty())
        return event.screen_name;
    if (event.text)
        return event.text;
    if (event.position)
        return format_text("{} {}", event.position->x, event.position->y);
    const Json json = to_json(event);
    const Json* value = json.find(event.kind == EventKind::page ? "page" : "scaled");
    if (value == nullptr)
        value = json.find("value");
    return value != nullptr ? std::optional(to_text(*value)) : std::nullopt;
}

Json to_json(const Event& event) {
    constexpr std::array<std::string_view, 10> kinds{"button", "screen", "slider", "key",    "touch",
                                                     "value",  "text",   "page",   "toggle", "keypad"};
    Json json = Json::object({{"event", kinds.at(number_of(event.kind))}});
    const auto add = [&](const char* key, const auto& member) {
        if (member)
            json.add(key, *member);
    };
    add("id", event.id);
    if (!event.name.empty())
        json.add("name", event.name);
    add("value", event.value);
    if (const auto scaled = event.scaled) { // a whole number has no ".0", so that a shell can calculate with it
        const bool is_whole = *scaled == std::floor(*scaled) && std::abs(*scaled) < 1e18;
        json.add("scaled", is_whole ? Json(static_cast<std::int64_t>(*scaled)) : Json(*scaled));
    }
    add("text", event.text);
    add("page", event.page);
    add("address", event.address);
    if (!event.place.empty())
        json.add("place", event.place);
    add("pressed", event.pressed);
    if (event.position) {
        json.add("x", event.position->x);
        json.add("y", event.position->y);
    }
    if (!event.time.empty())
        json.add("time", event.time);
    return json;
}

std::string to_line(const Event& event) {
    const Json json = to_json(event);
    std::string line = *json.find("event")->as<std::string>();
    for (const JsonMember& member : json.members()) {
        if (member.key == "address")
            line += format_text(" address=0x{:06X}", event.address.value_or(0));
        else if (member.key != "event" && member.key != "time")
            line += format_text(" {}={}", member.key, printable(to_text(member.value)));
    }
    return line;
}

std::string object_key_of(const Event& event) {
    return to_line({.kind = event.kind,
                    .id = event.id,
                    .page = event.kind == EventKind::key ? event.page : std::nullopt,
                    .address = event.address,
                    .pressed = event.pressed,
                    .place = event.place});
}

Words to_variables(const Event& event) {
    const Json json = to_json(event);
    Words variables;
    for (const JsonMember& member : json.members()) {
        const std::string value = text_of(member.value);
        variables.push_back(format_text("{}{}={}", event_variable_prefix, upper_case(member.key), value));
        if (member.key == "event") // IDISP_EVENT_EVENT follows the rule, but reads badly
            variables.push_back(format_text("{}TYPE={}", event_variable_prefix, value));
    }
    return variables;
}

} // namespace idisp::panel
