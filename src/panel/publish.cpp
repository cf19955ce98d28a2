#include "idisp/panel/publish.hpp"

#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/payload.hpp"
#include "idisp/panel/topic.hpp"

namespace idisp::panel {
namespace {

/// Calls `fill` for each mark, and tells it whether the mark stands between double quotes.
std::string with_marks_filled(std::string_view payload, const std::function<std::string(bool is_quoted)>& fill) {
    std::string filled;
    bool is_quoted = false;
    bool is_escaped = false;
    while (!payload.empty()) {
        if (payload.starts_with(value_mark)) {
            filled += fill(is_quoted);
            payload.remove_prefix(value_mark.size());
            continue;
        }
        const char character = payload.front();
        if (character == '"' && !is_escaped)
            is_quoted = !is_quoted;
        is_escaped = character == '\\' && !is_escaped;
        filled += character;
        payload.remove_prefix(1);
    }
    return filled;
}

/// Whether it is a JSON object, list or string once its marks are filled.
bool is_json_payload(const std::string& payload) {
    const std::string example = with_marks_filled(payload, [](bool) { return "0"; });
    return trim(example).find_first_of("{[\"") == 0 && read_device_json(example);
}

/// In a JSON payload the value is escaped, so that it cannot add members or end a string. Where the mark has no quotes
/// round it, the value gets some unless it is a number and no secret.
std::string payload_with(const std::string& payload, const std::string& value, Secrecy secrecy) {
    if (!is_json_payload(payload))
        return with_marks_filled(payload, [&](bool) { return value; });
    const std::string in_quotes = to_text(Json(value));
    const bool is_number = secrecy == Secrecy::none && to_decimal(value) && read_device_json(value);
    return with_marks_filled(payload, [&](bool is_quoted) {
        if (is_quoted)
            return in_quotes.substr(1, in_quotes.size() - 2);
        return is_number ? value : in_quotes;
    });
}

} // namespace

std::string parse_topic(std::string_view topic) {
    if (const std::optional<std::string> flaw = flaw_in_topic(topic))
        throw bad_input(format_text("{} is no topic to publish on: {}", quote(topic), *flaw),
                        "name one topic, such as home/lamp/set");
    return std::string(topic);
}

Publish Publish::for_phase(bool is_pressed) const {
    if (payload_of_state.empty())
        return *this;
    const auto own = payload_of_state.find(is_pressed ? key_phases.front() : key_phases.back());
    if (own == payload_of_state.end())
        return {};
    return {.topic = topic, .payload = own->second, .is_for_one_phase = true};
}

Event Publish::added_to(Event event) const {
    if (guards_secrets && event.secrecy == Secrecy::secret)
        event.secrecy = Secrecy::published;
    if (topic.empty())
        return event;
    const std::string value = value_of(event).value_or(name_of(event));
    const auto own = payload_of_state.find(value);
    const std::string pattern = own != payload_of_state.end() ? own->second : payload.value_or(std::string(value_mark));
    event.publication = {
        .topic = topic, .payload = payload_with(pattern, value, event.secrecy), .is_for_one_phase = is_for_one_phase};
    return event;
}

Keys publish_keys(const Words& states) {
    Key payload =
        Key::of(ValueKind::payload, "payload",
                "What is published, with {value} for the event's value. With states, as on a toggle, each "
                "may have its own, and so may a key's pressed and released. Default: the value, or a button's name.");
    payload.choices = states;
    return {Key::of(ValueKind::text, "publish", "The MQTT topic on which its events are published."), payload};
}

Publish read_publish(const Fields& fields, const Words& states) {
    Publish publish{.topic = fields.parsed("publish", parse_topic).value_or("")};
    const Json* payload = fields.find("payload");
    if (payload == nullptr)
        return publish;
    if (!fields.has("publish"))
        fields.source().error(payload->offset(), R"("payload" needs a "publish")", "name the topic");
    if (payload->as<Json::Object>() == nullptr) {
        publish.payload = fields.parsed("payload", as_it_is);
    } else if (states.empty()) {
        fields.source().error(payload->offset(), R"("payload" must be a text)",
                              R"(write JSON in quotes, as in "{\"level\": {value}}")");
    } else {
        const Fields each(fields.source(), *payload, R"(a "payload" for each state)");
        each.allow(states);
        for (const std::string& state : states)
            if (const std::optional<std::string> text = each.parsed(state, as_it_is))
                publish.payload_of_state[state] = *text;
    }
    return publish;
}

} // namespace idisp::panel
