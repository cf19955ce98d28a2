#include "idisp/panel/feed.hpp"

#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/topic.hpp"

namespace idisp::panel {
namespace {

std::string parse_source(std::string_view source) {
    return parse_target_word(source, "source");
}

std::string parse_field(std::string_view field) {
    if (trim(field).empty())
        throw bad_input("a field cannot be empty", R"(name a member, such as "temperature")");
    return std::string(field);
}

/// A source such as "tank#1" is no MQTT topic, but works in a script's lines, so it gets only a note. With a slash it
/// is probably meant for a broker, and gets a warning. A level # that is not the last is an error.
void check_as_topic(const Fields& fields, const std::string& source) {
    const std::optional<std::string> flaw = flaw_in_filter(source);
    if (!flaw)
        return;
    Severity severity = contains(source, "/") ? Severity::warning : Severity::note;
    if (contains("/" + source, "/#/"))
        severity = Severity::error;
    fields.source().report(severity, fields.at("source"), format_text("{} is no MQTT topic: {}", quote(source), *flaw),
                           "write it as home/+/temperature or home/#");
}

std::vector<Condition> read_conditions(const Fields& fields) {
    if (fields.has("where") && fields["where"].as<Json::Object>() == nullptr)
        fields.source().error(fields.at("where"), R"("where" must be an object)", R"(write it as {"idx": 12})");
    std::vector<Condition> conditions;
    for (const JsonMember& member : fields["where"].members()) {
        if (member.value.as<Json::Object>() != nullptr || member.value.as<Json::Array>() != nullptr)
            fields.source().error(member.value.offset(), "a condition must be a text, a number, true, false or null",
                                  R"(reach into the JSON with a path, as in {"device.id": 12})");
        conditions.push_back({.path = member.key, .text = text_of(member.value)});
    }
    return conditions;
}

} // namespace

std::string Feed::origin() const {
    std::string origin = field.empty() ? source : source + "." + field;
    for (const Condition& condition : where)
        origin += format_text("[{}={}]", condition.path, condition.text);
    return origin;
}

Keys feed_keys() {
    return {
        Key::of(ValueKind::texts, "source",
                "An MQTT topic, or a further target for lines, that also sets it. It may have + and #."),
        Key::of(ValueKind::texts, "field", "The member to take from the source's JSON, such as air.humidity."),
        Key::of(ValueKind::conditions, "where", R"(Only JSON that has these members counts, such as {"idx": 12}.)"),
        Key::of(ValueKind::number, "stale", "After this many seconds without a value, it shows that it has none."),
    };
}

Keys scale_keys() {
    return {
        Key::of(ValueKind::numbers, "factor", "Each number is multiplied by this first. Default: 1."),
        Key::of(ValueKind::numbers, "offset", "This is then added to it. Default: 0."),
    };
}

Feed read_feed(const Fields& fields) {
    for (const char* key : {"field", "where"})
        if (fields.has(key) && !fields.has("source"))
            fields.source().error(fields.at(key), format_text(R"("{}" needs a "source")", key),
                                  "name the topic, or the target of the lines, that has the JSON");
    Feed feed;
    feed.source = fields.parsed("source", parse_source).value_or("");
    if (!feed.source.empty())
        check_as_topic(fields, feed.source);
    feed.field = fields.parsed("field", parse_field).value_or("");
    feed.where = read_conditions(fields);
    feed.scale.factor = fields.number("factor").value_or(1);
    feed.scale.offset = fields.number("offset").value_or(0);
    if (feed.scale.factor == 0)
        fields.source().error(fields.at("factor"), R"(with a "factor" of 0, every value would be the same)",
                              "give another number, or leave it out");
    feed.stale = fields.seconds("stale");
    return feed;
}

} // namespace idisp::panel
