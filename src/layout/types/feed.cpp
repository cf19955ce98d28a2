#include "idisp/layout/types/feed.hpp"

#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {

Keys feed_keys() {
    return {
        Key::of(ValueKind::texts, "source",
                "An MQTT topic, or a further target for lines, that also sets it. It may have + and #."),
        Key::of(ValueKind::texts, "field", "The member to take from the source's JSON, such as air.humidity."),
        Key::of(ValueKind::conditions, "where", R"(Only JSON that has these members counts, such as {"idx": 12}.)"),
        Key::of(ValueKind::number, "stale", "After this many seconds without a value, it shows that it has none."),
        Key::of(ValueKind::flag, "urgent", "Its texts go out before all others. Default: false."),
    };
}

Keys scale_keys() {
    return {
        Key::of(ValueKind::numbers, "factor", "Each number is multiplied by this first. Default: 1."),
        Key::of(ValueKind::numbers, "offset", "This is then added to it. Default: 0."),
    };
}

Keys publish_keys(const Words& states) {
    Key payload = Key::of(ValueKind::payload, "payload",
                          "What is published, with {value} for the event's value. A toggle may have one for on and "
                          "one for off. Default: the value, or a button's name.");
    payload.choices = states;
    return {Key::of(ValueKind::text, "publish", "The MQTT topic on which its events are published."), payload};
}

std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape) {
    return keys.parsed("sample", [&](std::string_view text) {
        static_cast<void>(shape.characters_for({.text = text, .name = "this object"}));
        return std::string(text);
    });
}

} // namespace idisp::layout
