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

std::string parse_client_id(std::string_view id) {
    if (id.empty() || id.size() > 255 || printable(id) != id)
        throw bad_input(format_text("{} cannot be a client id", quote(id)), "use a short word, such as hall");
    return std::string(id);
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

Key identity_key() {
    Key key = Key::of(ValueKind::texts_by_name, "mqtt",
                      "An object. Its id is the client id; default: a random one. Its status is a topic that gets a "
                      "retained online while the display works, and otherwise offline.");
    key.choices = {"id", "status"};
    return key;
}

Identity read_identity(const Fields& file) {
    if (!file.has("mqtt"))
        return {};
    const Fields fields(file.source(), file["mqtt"], R"("mqtt")");
    fields.allow(identity_key().choices);
    return {.client_id = fields.parsed("id", parse_client_id).value_or(""),
            .status_topic = fields.parsed("status", parse_topic).value_or("")};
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
