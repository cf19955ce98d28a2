#include "idisp/panel/feed.hpp"

#include "idisp/base/date_time.hpp"
#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/topic.hpp"

namespace idisp::panel {
namespace {

std::string parse_field(std::string_view field) {
    if (trim(field).empty())
        throw bad_input("a field cannot be empty", R"(name a member, such as "temperature")");
    return std::string(field);
}

/// A source such as "tank#1" is no MQTT topic, but works in a script's lines, so it gets only a note. With a slash it
/// is probably meant for a broker, and gets a warning. A level # that is not the last is an error.
void check_as_topic(Source& file, Offset at, const std::string& source) {
    const std::optional<std::string> flaw = flaw_in_filter(source);
    if (!flaw)
        return;
    Severity severity = contains(source, "/") ? Severity::warning : Severity::note;
    if (contains("/" + source, "/#/"))
        severity = Severity::error;
    file.report(severity, at, format_text("{} is no MQTT topic: {}", quote(source), *flaw),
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

/// A Wednesday in September has the longest names.
std::string sample_time(const std::string& format) {
    std::tm time{};
    time.tm_year = 2025 - 1900;
    time.tm_mon = 8;
    time.tm_mday = 24;
    time.tm_wday = 3;
    time.tm_hour = 22;
    time.tm_min = 48;
    return time_text(format, time);
}

std::string parse_clock(std::string_view text) {
    std::string format = compose(text);
    if (!contains(format, "%") || sample_time(format).empty())
        throw bad_input(format_text("{} is no format for a time", quote(format)), "write it as for strftime: %H:%M");
    return format;
}

/// `usual` has the object's own "field" and "where", which count unless the source has others.
FeedSource read_source(Source& file, const Json& json, FeedSource usual) {
    if (json.as<Json::Object>() == nullptr) {
        usual.topic = read_filter(file, json, "source");
        return is_own_source(usual.topic) ? FeedSource{usual.topic} : usual;
    }
    const Fields fields(file, json, "a source");
    fields.allow({"topic", "field", "where"});
    fields.require("topic");
    return {.topic = fields.has("topic") ? read_filter(file, fields["topic"], "topic") : "",
            .field = fields.parsed("field", parse_field).value_or(usual.field),
            .where = fields.has("where") ? read_conditions(fields) : usual.where};
}

std::vector<FeedSource> read_sources(const Fields& fields) {
    for (const char* key : {"field", "where"})
        if (fields.has(key) && !fields.has("source"))
            fields.source().error(fields.at(key), format_text(R"("{}" needs a "source")", key),
                                  "name the topic, or the target of the lines, that has the JSON");
    const FeedSource usual{
        .topic = "", .field = fields.parsed("field", parse_field).value_or(""), .where = read_conditions(fields)};
    std::vector<FeedSource> sources;
    for (const Json& source : fields.one_or_list("source"))
        sources.push_back(read_source(fields.source(), source, usual));
    if (fields.has("clock") && fields.has("source"))
        fields.source().error(fields.at("clock"), R"(a "clock" cannot have a "source" as well)",
                              "leave out one of them");
    if (const std::optional<std::string> format = fields.parsed("clock", parse_clock))
        sources.push_back({std::string(clock_prefix) + *format});
    return sources;
}

WordMap read_map(const Fields& fields) {
    constexpr std::size_t most_words = 250;
    const std::span<const JsonMember> members = fields["map"].members();
    if (fields.has("map") && (members.empty() || members.size() > most_words)) {
        fields.source().error(fields.at("map"),
                              format_text(R"("map" must be an object with 1 to {} words)", most_words),
                              R"(write it as {"LOCKED": "on", "UNLOCKED": "off"})");
        return {};
    }
    WordMap map;
    for (const JsonMember& member : members) {
        if (member.value.as<Json::Object>() != nullptr || member.value.as<Json::Array>() != nullptr)
            fields.source().error(member.value.offset(), "a word must become a text, a number, true, false or null",
                                  R"(write it as {"LOCKED": "on"})");
        if (fields.source().attempt(member.key_offset,
                                    [&] { map.from.push_back(parse_state_name(member.key, map.from)); }))
            map.to.push_back(text_of(member.value));
    }
    return map;
}

} // namespace

std::string read_filter(Source& file, const Json& json, std::string_view key) {
    if (json.as<std::string>() == nullptr) {
        file.error(json.offset(), format_text("\"{}\" must be a string, not {}", key, json.kind()),
                   hint_for_string(json));
        return "";
    }
    std::string topic;
    if (file.attempt(json.offset(), [&] { topic = parse_target_word(json.string(), key); }))
        check_as_topic(file, json.offset(), topic);
    return topic;
}

bool is_own_source(std::string_view topic) {
    return topic == broker_source || topic == offline_source || topic.starts_with(clock_prefix);
}

std::string FeedSource::origin() const {
    std::string origin = field.empty() ? topic : topic + "." + field;
    for (const Condition& condition : where)
        origin += format_text("[{}={}]", condition.path, condition.text);
    return origin;
}

std::string WordMap::applied_to(const std::string& text) const {
    const std::optional<std::size_t> word = from.empty() ? std::nullopt : state_for(from, text);
    return word ? to.at(*word) : text;
}

std::string Feed::origin() const {
    Words origins;
    for (const FeedSource& source : sources)
        origins.push_back(source.origin());
    return join(origins, ",");
}

std::optional<std::string> Feed::sample() const {
    if (sources.empty() || !sources.front().topic.starts_with(clock_prefix))
        return std::nullopt;
    return sample_time(sources.front().topic.substr(clock_prefix.size()));
}

std::string Feed::converted(const Value& value) const {
    return scale.applied_to({value.target, map.applied_to(value.text)});
}

Keys feed_keys() {
    const Keys keys{
        Key::of(ValueKind::topics, "source",
                "An MQTT topic, or a further target for lines, that also sets it. It may have + and #. Of a list, the "
                "newest message counts. An entry may be an object with a topic, and a field or a where of its own. "
                "$broker is on or off, and $offline counts the availability topics that say offline."),
        Key::of(ValueKind::texts, "field", "The member to take from the source's JSON, such as air.humidity."),
        Key::of(ValueKind::conditions, "where", R"(Only JSON that has these members counts, such as {"idx": 12}.)"),
        Key::of(ValueKind::texts, "clock", "Under run, it shows the local time as strftime writes it, such as %H:%M."),
        Key::of(ValueKind::conditions, "map",
                R"(Turns the words that come into others, before anything else: {"LOCKED": "on"}. * is any other.)"),
        Key::of(ValueKind::number, "stale", "After this many seconds without a value, it shows that it has none."),
    };
    return keys + device_keys();
}

Keys scale_keys() {
    return {
        Key::of(ValueKind::numbers, "factor", "Each number is multiplied by this first. Default: 1."),
        Key::of(ValueKind::numbers, "offset", "This is then added to it. Default: 0."),
    };
}

Feed read_feed(const Fields& fields) {
    Feed feed{.sources = read_sources(fields), .device = read_device(fields), .map = read_map(fields)};
    feed.scale.factor = fields.number("factor").value_or(1);
    feed.scale.offset = fields.number("offset").value_or(0);
    if (feed.scale.factor == 0)
        fields.source().error(fields.at("factor"), R"(with a "factor" of 0, every value would be the same)",
                              "give another number, or leave it out");
    feed.stale = fields.seconds("stale");
    if (feed.sources.size() == 1 && is_own_source(feed.sources.front().topic))
        feed.stale = {}; // it is true for as long as the panel runs, however seldom it changes
    return feed;
}

} // namespace idisp::panel
