#include "idisp/protocols/common/names.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

void check_name(const std::string& name) {
    if (name == "page" || name == "brightness")
        throw bad_input(format_text("a line that starts with {} is a command", quote(name)), "choose another name");
    if (name.empty() || printable(name) != name || (name[0] >= '0' && name[0] <= '9') || name[0] == '#')
        throw bad_input(format_text("{} cannot be a name", quote(name)), "start it with a letter");
}

NamedPlace read_place(const Json& json) {
    const auto* members = json.as<Json::Object>();
    if (members == nullptr || members->size() != 1)
        throw bad_input(R"(a target has one of "value", "text" and "key")", R"(write it as {"value": "0x080000"})");
    const JsonMember& member = members->front();
    const auto kind = static_cast<PlaceKind>(choose(member.key, {"value", "text", "key"}, "kind of target"));
    const auto* text = member.value.as<std::string>();
    return {.kind = kind, .place = text != nullptr ? *text : to_text(member.value)};
}

PlaceNames read_targets(Source& source, const Json::Object& targets, const Dialect& dialect) {
    PlaceNames names;
    std::map<std::pair<PlaceKind, std::uint32_t>, std::string> taken;
    for (const JsonMember& target : targets) {
        try {
            check_name(target.key);
            const NamedPlace place = read_place(target.value);
            const auto [first, is_new] = taken.try_emplace({place.kind, dialect.number_for(place)}, target.key);
            if (!is_new)
                throw bad_input(format_text("{} is called {} already", place.place, quote(first->second)),
                                "give each place one name");
            names[target.key] = place;
        } catch (const Error& error) {
            source.error(target.key_offset, error);
        }
    }
    return names;
}

} // namespace

std::optional<std::string> protocol_named_in(Source source) {
    if (!contains(source.text(), "protocol")) // most layouts need not be parsed twice
        return std::nullopt;
    try {
        const Json json = parse_json(source);
        const Json* protocol = json.find("protocol");
        if (protocol != nullptr && protocol->as<std::string>() != nullptr && json.find("screens") == nullptr)
            return *protocol->as<std::string>();
    } catch (const Error&) { // whoever reads the file for its names reports that
        return std::nullopt;
    }
    return std::nullopt;
}

PlaceNames read_names(Source& source, std::string_view protocol, const Dialect& dialect) {
    const Json json = parse_json(source);
    const Json* targets = json.find("targets");
    if (targets == nullptr || targets->as<Json::Object>() == nullptr)
        throw bad_input(format_text(R"({} has no "targets", and layouts are for the idisplay protocol)", source.name()),
                        format_text(R"(a file of names is {{"protocol": "{}", "targets": {{...}}}})", protocol));
    const Words keys{"protocol", "targets", "$schema"};
    for (const JsonMember& member : *json.as<Json::Object>()) {
        const auto* text = member.value.as<std::string>();
        if (std::find(keys.begin(), keys.end(), member.key) == keys.end())
            source.error(member.key_offset, "unknown key " + quote(member.key), suggest(member.key, keys));
        else if (member.key == "protocol" && (text == nullptr || lower_case(*text) != protocol))
            source.error(member.value.offset(), format_text("the names are not for {}", protocol),
                         "correct the protocol here, or leave out --protocol");
    }
    PlaceNames names = read_targets(source, *targets->as<Json::Object>(), dialect);
    source.throw_if_failed();
    return names;
}

std::optional<NamedPlace> place_called(const PlaceNames& names, const std::string& target) {
    const auto found = names.find(target);
    if (found != names.end() && found->second.kind == PlaceKind::key)
        throw bad_input(format_text("{} is a key, which shows nothing", quote(target)), "name a value or a text");
    if (found != names.end())
        return found->second;
    if (names.empty() || (!target.empty() && target[0] >= '0' && target[0] <= '9'))
        return std::nullopt;
    Words known;
    for (const auto& [name, place] : names)
        known.push_back(name);
    throw bad_input(format_text("the file of names has no {}", quote(target)), suggest(target, known));
}

} // namespace idisp::protocols
