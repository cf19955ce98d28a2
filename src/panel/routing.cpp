#include "idisp/panel/routing.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/payload.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/panel/value.hpp"

#include <algorithm>
#include <memory>
#include <set>

namespace idisp::panel {
namespace {

/// Moves words from the text to the target, where that makes the target a source.
Value with_longest_source(const Value& value, const Sources& sources) {
    const std::string whole = value.target + " " + value.text;
    const std::size_t length = sources.topic_length(whole);
    if (length <= value.target.size())
        return value;
    return {whole.substr(0, length), whole.substr(std::min(length + 1, whole.size()))};
}

std::vector<Delivery> through_sources(const Value& message, const std::vector<const Sources::Fed*>& all_fed,
                                      const TextWarning& warn) {
    Payload payload(message.text);
    std::vector<Delivery> deliveries;
    for (const Sources::Fed* fed : all_fed) {
        if (!payload.is_meant_for(fed->source))
            continue;
        std::optional<std::string> text = ""; // which clears the target if the message cannot be read
        try {
            text = payload.text_for(fed->source);
        } catch (const Error& error) {
            warn_of_no_value(fed->target, error.about(quote(message.target)), warn);
        }
        if (text)
            deliveries.push_back({{fed->target, without_terminal_codes(*text)}, message.target, fed->is_availability});
        else
            warn("field of " + fed->target,
                 format_text("{} stays as it is after a message of {}: the JSON has no {}", quote(fed->target),
                             quote(message.target), quote(fed->source.field)));
    }
    return deliveries;
}

/// For a text that is too large. It might have been meant for any of the source's targets.
std::vector<Delivery> blanks_for(const std::string& topic, const std::vector<const Sources::Fed*>& all_fed,
                                 const TextWarning& warn) {
    std::vector<Delivery> deliveries;
    for (const Sources::Fed* fed : all_fed) {
        if (fed->is_availability)
            continue;
        warn_of_no_value(fed->target, bad_input(format_text("a message of {} has more than 1 MiB", quote(topic))),
                         warn);
        deliveries.push_back({.value = {fed->target, ""}, .topic = topic});
    }
    return deliveries;
}

std::vector<Delivery> members_of(const std::string& text) {
    const std::optional<Json> json = read_device_json(text);
    if (!json || json->as<Json::Object>() == nullptr)
        throw bad_input(format_text("{} is not a whole JSON object", quote(text)),
                        R"(write it on one line, as {"temp": 21.5, "status": "ok"})");
    std::vector<Delivery> deliveries;
    for (const JsonMember& member : json->members())
        deliveries.push_back({.value = {member.key, without_terminal_codes(text_of(member.value))}});
    return deliveries;
}

} // namespace

std::vector<Delivery> deliveries_in(const Line& line, const Targets& targets, const TextWarning& warn) {
    const Sources& sources = targets.sources();
    Value value{line.target, without_terminal_codes(line.text)};
    if (line.kind == Line::Kind::object)
        return members_of(value.text);
    if (line.kind == Line::Kind::first_word)
        value = with_longest_source(value, sources);

    // In a script's line, a source wins over a name that is spelt the same, and a name wins over a wildcard.
    const std::vector<const Sources::Fed*> fed = sources.fed_by(value.target);
    const auto is_name = [&] { return succeeds([&] { return targets.find(value.target); }); };
    const bool is_topic =
        line.kind == Line::Kind::message || (!fed.empty() && (sources.has(compose(value.target)) || !is_name()));
    if (is_topic)
        return line.is_too_large ? blanks_for(value.target, fed, warn) : through_sources(value, fed, warn);
    return {{.value = {value.target, line.is_too_large ? "" : value.text}}};
}

void warn_of_no_value(const std::string& target, const Error& cause, const TextWarning& warn) {
    const std::string hint = cause.hint().empty() ? "" : "; " + cause.hint();
    warn("no value for " + target, format_text("{} has no value now: {}{}", quote(target), cause.what(), hint));
}

TextWarning once_for_each_kind(std::function<void(const std::string&)> warn) {
    const auto kinds = std::make_shared<std::set<std::string>>();
    return [kinds, warn = std::move(warn)](const std::string& kind, const std::string& message) {
        if (kinds->insert(kind).second)
            warn(message);
    };
}

} // namespace idisp::panel
