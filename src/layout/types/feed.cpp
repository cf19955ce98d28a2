#include "idisp/layout/types/feed.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {

Keys feed_keys() {
    return {
        Key::of(ValueKind::texts, "source",
                "A further target, such as an MQTT topic, whose lines also set this object."),
        Key::of(ValueKind::texts, "field", "The member to take from the source's JSON, such as air.humidity."),
        Key::of(ValueKind::number, "stale", "After this many seconds without a value, it shows that it has none."),
        Key::of(ValueKind::flag, "urgent", "Its texts go out before all others. Default: false."),
    };
}

Feed read_feed(KeyReader& keys, std::size_t rows) {
    const auto parse_field = [](std::string_view field) {
        if (trim(field).empty())
            throw bad_input("a field cannot be empty", R"(name a member, such as "temperature")");
        return std::string(field);
    };
    if (keys.has("field") && !keys.has("source"))
        keys.error("field", R"("field" needs a "source")", "name the target of the lines that hold the JSON");
    return {.sources = keys.for_rows("source", rows, parse_name),
            .fields = keys.for_rows("field", rows, parse_field),
            .stale = keys.seconds("stale"),
            .is_urgent = keys.flag("urgent")};
}

std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape) {
    return keys.parsed("sample", [&](std::string_view text) {
        static_cast<void>(shape.characters_for({.text = text, .name = "this object"}));
        return std::string(text);
    });
}

} // namespace idisp::layout
