#include "idisp/panel/saved_state.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/feed.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace idisp::panel {
namespace {

constexpr std::int64_t saved_version = 1;
/// Two years in seconds, which is longer than any "stale" or "every".
constexpr double greatest_age = 2 * 31'536'000;

/// In the order of `Keeps`.
const Words type_names{"value", "toggle", "chart", "keypad"};

/// In seconds since 1970. It is rounded down to the millisecond, so that a value never seems newer than it is.
double to_calendar(Time time, Moment now) {
    const Duration age = now.time - time;
    return std::floor(1000 * to_seconds(now.since_1970 - age)) / 1000;
}

/// A time in the future shows that the clock has been wrong, so then the age is unknown, and is taken to be great.
Time from_calendar(double seconds, Moment now) {
    const double age = to_seconds(now.since_1970) - seconds;
    const bool is_in_the_future = age < -1;
    return now.time - from_seconds(is_in_the_future ? greatest_age : std::clamp(age, 0.0, greatest_age));
}

std::string to_hex_text(Fingerprint fingerprint) {
    return format_text("{:016x}", static_cast<std::uint64_t>(fingerprint));
}

Fingerprint fingerprint_at(const Fields& fields, std::string_view key) {
    const auto parse = [](std::string_view text) {
        const Bytes bytes = from_hex(text).value_or(Bytes());
        return static_cast<Fingerprint>(idisp::read_number(bytes, 0, sizeof(Fingerprint), ByteOrder::big));
    };
    return fields.parsed(key, parse).value_or(Fingerprint::none);
}

Json to_saved_value(const Known& known, Saving saving, Moment now) {
    const Form form = known.form.value_or(Form());
    Json json = Json::object({{"name", known.value.target},
                              {"type", type_names.at(number_of(form.keeps))},
                              {"text", known.value.text},
                              {"time", to_calendar(known.given_at, now)}});
    if (!form.origin.empty())
        json.add("origin", form.origin);
    if (form.keeps == Keeps::points) {
        json.add("points", known.kept.text);
        json.add("since", to_calendar(known.kept.since, now));
        json.add("sum", known.kept.sum);
        json.add("count", known.kept.count);
    }
    if (saving == Saving::at_the_end && !known.has_expired && known.from.kind != Provenance::Kind::saved_early)
        json.add("last", true);
    if (known.from.is_entry)
        json.add("entered", true);
    if (known.from.message != Fingerprint::none)
        json.add("message", to_hex_text(known.from.message));
    if (form.layout != Fingerprint::none)
        json.add("layout", to_hex_text(form.layout));
    return json;
}

Known read_saved_value(const Fields& fields, Moment now) {
    const auto text_at = [&](std::string_view key) { return fields.parsed(key, as_it_is).value_or(""); };
    const auto parse_type = [](std::string_view name) { return static_cast<Keeps>(choose(name, type_names, "type")); };
    for (const char* key : {"name", "type", "text", "time"})
        fields.require(key);
    const Form form{.keeps = fields.parsed("type", parse_type).value_or(Keeps::nothing),
                    .origin = text_at("origin"),
                    .layout = fingerprint_at(fields, "layout")};
    const auto is_true = [&](std::string_view key) { return to_text(fields[key]) == "true"; };
    Known known{.value = {text_at("name"), text_at("text")},
                .given_at = from_calendar(fields.number("time").value_or(0), now),
                .from = {.kind = is_true("last") ? Provenance::Kind::saved_last : Provenance::Kind::saved_early,
                         .message = fingerprint_at(fields, "message"),
                         .is_entry = is_true("entered")},
                .form = form};
    if (form.keeps == Keeps::state)
        known.kept.text = known.value.text;
    if (form.keeps == Keeps::points) {
        known.kept = {.text = text_at("points"),
                      .since = from_calendar(fields.number("since").value_or(0), now),
                      .sum = to_decimal(to_text(fields["sum"])).value_or(0), // it may be too large for `number`
                      .count = fields.integer("count", 0, std::numeric_limits<int>::max() - 1).value_or(0)};
    }
    return known;
}

Json to_saved_topic(const HeardTopic& heard, Moment now) {
    return Json::object({{"topic", heard.topic},
                         {"latest", to_hex_text(heard.latest)},
                         {"time", to_calendar(heard.latest_at, now)},
                         {"retained", to_hex_text(heard.retained)}});
}

HeardTopic read_saved_topic(const Fields& fields, Moment now) {
    return {.topic = fields.parsed("topic", as_it_is).value_or(""),
            .latest = fingerprint_at(fields, "latest"),
            .latest_at = from_calendar(fields.number("time").value_or(0), now),
            .retained = fingerprint_at(fields, "retained")};
}

} // namespace

std::string to_saved_text(const State& state, Saving saving, Moment now) {
    Json values = Json::array();
    for (const Known& known : state.values) {
        const bool is_blank = known.value.text.empty() && known.kept.text.empty();
        if (!is_blank && known.from.kind != Provenance::Kind::by_default && known.from.connection != ConnectionId::own)
            values.push(to_saved_value(known, saving, now));
    }
    Json topics = Json::array();
    for (const HeardTopic& heard : state.topics)
        if (!is_own_source(heard.topic))
            topics.push(to_saved_topic(heard, now));
    const Json file = Json::object({{"idisp_state", saved_version}, {"values", values}, {"topics", topics}});
    return to_text(file, JsonStyle::indented) + "\n";
}

State read_saved_state(Source& source, Moment now) {
    const Json json = parse_json(source);
    const Json* version = json.find("idisp_state");
    if (version == nullptr || json.find("values") == nullptr)
        throw bad_input("it is not a state file");
    if (whole_number(*version) != saved_version)
        throw bad_input(format_text("it has version {}, and this idisp reads {}", to_text(*version), saved_version));
    State state;
    const Fields file(source, json, "a state file");
    for (const Json& value : file.list("values"))
        state.values.push_back(read_saved_value(Fields(source, value, "a value"), now));
    for (const Json& topic : file.list("topics"))
        state.topics.push_back(read_saved_topic(Fields(source, topic, "a topic"), now));
    source.throw_if_failed();
    return state;
}

} // namespace idisp::panel
