#include "idisp/panel/device.hpp"

#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/payload.hpp"
#include "idisp/panel/publish.hpp"

namespace idisp::panel {
namespace {

Ask read_ask(Source& file, const Json& json) {
    Ask ask{.topic = ""};
    if (json.as<std::string>() != nullptr) {
        file.attempt(json.offset(), [&] { ask.topic = parse_topic(json.string()); });
        return ask;
    }
    const Fields fields(file, json, R"(an "ask")");
    fields.allow({"topic", "payload"});
    fields.require("topic");
    ask.topic = fields.parsed("topic", parse_topic).value_or("");
    ask.payload = fields.parsed("payload", as_it_is).value_or("");
    return ask;
}

} // namespace

Keys device_keys() {
    return {
        Key::of(ValueKind::topics, "availability",
                "A topic, or a list, that says online or offline. While any says offline, there is no value, and "
                "touches are dropped."),
        Key::of(ValueKind::topics, "ask",
                "A topic, or an object with a topic and a payload. It is published after each connection and when "
                "the device returns, so that the device reports its state."),
    };
}

Device read_device(const Fields& fields) {
    Device device;
    for (const Json& topic : fields.one_or_list("availability"))
        device.availability.push_back(read_filter(fields.source(), topic, "availability"));
    for (const Json& ask : fields.one_or_list("ask"))
        device.asks.push_back(read_ask(fields.source(), ask));
    return device;
}

bool says_away(const std::string& message) {
    const std::optional<Json> json = read_device_json(message);
    const bool has_state = json && json->find("state") != nullptr;
    const std::string word = has_state ? text_of((*json)["state"]) : message;
    if (find_state({"offline", "off"}, word))
        return true;
    if (find_state({"online", "on"}, word) || trim(word).empty())
        return false;
    throw bad_input(format_text("{} does not say whether a device is there", quote(message)),
                    R"("availability" takes online, offline, true and false, also as the "state" of JSON)");
}

} // namespace idisp::panel
