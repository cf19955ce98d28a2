#include "idisp/protocols/common/names.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/serial/port.hpp"

#include <algorithm>
#include <set>

namespace idisp::protocols {
namespace {

void check_name(const std::string& name) {
    if (is_setting(name))
        throw bad_input(format_text("a line that starts with {} is a command", quote(name)), "choose another name");
    if (name.empty() || printable(name) != name || (name[0] >= '0' && name[0] <= '9') || name[0] == '#')
        throw bad_input(format_text("{} cannot be a name", quote(name)), "start it with a letter");
}

/// Reports each place that has more than one name, unless each of them is a bit of its own.
void check_doubles(Source& source, const Json& targets, const PlaceNames& names) {
    std::map<std::pair<PlaceKind, std::string>, Words> names_at;
    for (const JsonMember& target : targets.members()) {
        if (!names.contains(target.key))
            continue;
        const Name& name = names.at(target.key);
        Words& earlier = names_at[{name.place.kind, name.place.spelling}];
        const auto rival = std::find_if(earlier.begin(), earlier.end(), [&](const std::string& other) {
            return !name.bit || !names.at(other).bit || name.bit == names.at(other).bit;
        });
        if (rival == earlier.end())
            earlier.push_back(target.key);
        else
            source.error(target.key_offset, format_text("{} is called {} already", name.place.spelling, quote(*rival)),
                         R"(give each place one name, or each name a "bit" of its own)");
    }
}

/// Keys may share their variable. Two names for the very same place are left to `check_doubles`.
bool may_share(const Location& one, const Location& other) {
    return one.kind == other.kind && (one.kind == PlaceKind::key || one.spelling == other.spelling);
}

std::string hint_for_overlap(const std::string& other, panel::Extent taken) {
    if (taken.first == taken.last)
        return "give each its own place";
    return format_text("{} takes the addresses from 0x{:04X} to 0x{:04X}", other, taken.first, taken.last);
}

/// Reports each place that lies within another.
void check_overlaps(Source& source, const Json& targets, const PlaceNames& names) {
    struct Claim {
        const JsonMember* target;
        const Location* place;
        panel::Extent extent;
    };
    std::multimap<std::uint32_t, Claim> in_order;
    for (const JsonMember& target : targets.members())
        if (const auto name = names.find(target.key); name != names.end())
            if (const std::optional<panel::Extent> extent = name->second.place.extent)
                in_order.emplace(extent->first, Claim{&target, &name->second.place, *extent});

    const Claim* furthest = nullptr; // a short one may lie within a long one
    for (const auto& [first, claim] : in_order) {
        if (furthest != nullptr && first <= furthest->extent.last && !may_share(*claim.place, *furthest->place)) {
            const std::string other = quote(furthest->target->key);
            source.error(claim.target->key_offset, format_text("{} overlaps {}", quote(claim.target->key), other),
                         hint_for_overlap(other, furthest->extent));
        }
        if (furthest == nullptr || claim.extent.last > furthest->extent.last)
            furthest = &claim;
    }
}

Words read_pages(const Fields& file) {
    Words pages;
    std::set<std::string> seen;
    constexpr std::size_t most_pages = 255;
    if (file["pages"].items().size() > most_pages) {
        file.source().error(file.at("pages"), format_text("a project has at most {} pages", most_pages),
                            "list only its own");
        return pages;
    }
    for (const Json& page : file.strings("pages")) {
        if (!seen.insert(page.string()).second)
            file.source().error(page.offset(), format_text("there is a page {} already", quote(page.string())),
                                "list each page once");
        pages.push_back(page.string());
    }
    return pages;
}

/// Gives each key with "adjust" the device of its value, and its topic unless it has its own.
void link_keys(Source& source, const Json& targets, PlaceNames& names) {
    Words numbers;
    for (const auto& [spelt, name] : names)
        if (name.place.kind == PlaceKind::value && name.number.state_names.empty() &&
            name.number.kind != NumberKind::color)
            numbers.push_back(spelt);
    for (auto& [spelt, key] : names) {
        if (key.adjusts.empty())
            continue;
        if (!std::binary_search(numbers.begin(), numbers.end(), key.adjusts)) {
            source.error(targets[spelt]["adjust"].offset(),
                         format_text("there is no number called {}", quote(key.adjusts)),
                         numbers.empty() ? R"(name a "value" without states)" : suggest(key.adjusts, numbers));
            continue;
        }
        const Name& number = names.at(key.adjusts);
        if (key.publish.topic.empty())
            key.publish = number.publish;
        key.feed.device.depend_on(number.feed.device);
    }
}

Setting read_setting(const Fields& file, std::string_view name) {
    if (!file.has(name))
        return {};
    const Fields fields(file.source(), file[name], quote(name));
    fields.allow(names_of(keys_of_setting(name)));
    return {.feed = panel::read_feed(fields), .publish = panel::read_publish(fields, {})};
}

PlaceNames read_targets(Source& source, const Json& targets, const Words& pages, const Dialect& dialect) {
    PlaceNames names;
    for (const JsonMember& target : targets.members()) {
        if (!source.attempt(target.key_offset, [&] { check_name(target.key); }))
            continue;
        if (std::optional<Name> name = read_name(source, target, pages, dialect))
            names.emplace(target.key, std::move(*name));
    }
    check_doubles(source, targets, names);
    check_overlaps(source, targets, names);
    link_keys(source, targets, names);
    return names;
}

std::map<std::string, std::string> read_options(const Fields& file) {
    std::map<std::string, std::string> options;
    if (const auto protocol = file.parsed("protocol", lower_case))
        options["protocol"] = *protocol;
    if (const std::optional<int> rate = file.integer("baud", lowest_baud, highest_baud))
        options["baud"] = std::to_string(*rate);
    const auto checked_order = [](std::string_view order) {
        parse_byte_order(order); // throws for a wrong one
        return std::string(order);
    };
    if (const auto order = file.parsed("byte_order", checked_order))
        options["byte-order"] = *order;
    if (const bool* has_crc = file["crc"].as<bool>(); has_crc != nullptr && *has_crc)
        options["crc"] = "";
    else if (has_crc == nullptr && file.has("crc"))
        file.source().error(file.at("crc"), R"("crc" must be true or false)", "write it without quotes");
    const Json* code_page = file.find("codepage");
    const auto check_code_page = [&] { Charset::code_page(panel::text_of(*code_page)); };
    if (code_page != nullptr && file.source().attempt(code_page->offset(), check_code_page))
        options["codepage"] = panel::text_of(*code_page);
    return options;
}

} // namespace

bool is_setting(const std::string& name) {
    return std::find(setting_names.begin(), setting_names.end(), name) != setting_names.end();
}

std::optional<std::map<std::string, std::string>> options_named_in(Source source) {
    // Most layouts have neither word, which saves parsing them twice.
    if (!contains(source.text(), "targets") && !contains(source.text(), "protocol"))
        return std::nullopt;
    try {
        const Json json = parse_json(source);
        const bool is_layout = json.find("screens") != nullptr;
        const bool has_keys_of_names = json.find("protocol") != nullptr || json.find("targets") != nullptr;
        if (is_layout || !has_keys_of_names)
            return std::nullopt;
        return read_options(Fields(source, json, "a file of names"));
    } catch (const Error&) { // whoever reads the file for its names reports that
        return std::nullopt;
    }
}

NamesFile read_names(Source& source, std::string_view protocol, const Dialect& dialect) {
    const Json json = parse_json(source);
    const Json* targets = json.find("targets");
    if (targets == nullptr || targets->as<Json::Object>() == nullptr)
        throw bad_input(format_text(R"({} has no "targets", and layouts are for the idisplay protocol)", source.name()),
                        format_text(R"(a file of names is {{"protocol": "{}", "targets": {{...}}}})", protocol));
    const Fields file(source, json, "a file of names");
    Words keys = names_of(names_file_keys());
    keys.insert(keys.end(), {"targets", "$schema"});
    keys.insert(keys.end(), setting_names.begin(), setting_names.end());
    file.allow(keys);
    refuse_foreign_keys(file, dialect);
    std::map<std::string, std::string> options = read_options(file);
    if (options.contains("protocol") && options["protocol"] != protocol)
        source.error(file.at("protocol"), format_text("the names are not for {}", protocol),
                     "correct the protocol here, or leave out --protocol");
    const Words pages = read_pages(file);
    NamesFile names{.places = read_targets(source, *targets, pages, dialect),
                    .page = read_setting(file, "page"),
                    .brightness = read_setting(file, "brightness"),
                    .identity = panel::read_identity(file),
                    .pages = pages};
    source.throw_if_failed();
    return names;
}

std::string starter_names(std::string_view protocol, const Dialect& dialect) {
    return format_text(R"(// Change the places to those of the display's project. `man idisp-names` lists the keys.
{{
  "protocol": "{}",
  {}
  "targets": {{
{}
  }}
}}
)",
                       protocol, dialect.traits().starter_keys, dialect.traits().starter_targets);
}

} // namespace idisp::protocols
