#include "idisp/layout/expand/definitions.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/color.hpp"
#include "idisp/layout/read/keys.hpp"

#include <algorithm>

namespace idisp::layout {
namespace {

/// Looking for a misspelt name among more than this many would take long, when there are many mistakes too.
constexpr std::size_t most_names_searched = 1000;

bool is_color(std::string_view text) {
    return succeeds([&] { return parse_color(text); });
}

const Words& style_key_names() {
    static const Words names = [] {
        Words all = names_of(all_keys());
        all.insert(all.end(), {"columns", "gap"});
        return all;
    }();
    return names;
}

} // namespace

Definitions::Definitions(const Fields& layout, std::string_view key, std::string noun)
    : source_(layout.source()), key_(key), noun_(std::move(noun)) {
    const Json* table = layout.find(key);
    if (table == nullptr || !Fields(source_, *table, quote(key)).is_object())
        return;
    for (const JsonMember& member : table->members())
        add(member.key, member.value);
}

void Definitions::add(const std::string& name, const Json& value) {
    const bool is_new = by_name_.emplace(name, &value).second;
    if (is_new && names_.size() < most_names_searched)
        names_.push_back(name);
}

const Json& Definitions::find(const std::string& name, Offset use) const {
    static const Json null;
    if (const auto found = by_name_.find(name); found != by_name_.end())
        return *found->second;
    source_.error(use, format_text("there is no {} called {}", noun_, quote(name)),
                  names_.empty() || source_.saturated() ? format_text("add it to \"{}\" at the top of the layout", key_)
                                                        : suggest(name, names_));
    return null;
}

std::string Definitions::describe(const std::string& name) const {
    return format_text("the {} {}", noun_, quote(name));
}

void Definitions::enter(const std::string& name, Offset use) {
    if (const auto first = std::find(entered_.begin(), entered_.end(), name); first != entered_.end())
        source_.fail(use,
                     format_text("{} uses itself: {} > {}", describe(name), join({first, entered_.end()}, " > "), name),
                     "break the circle");
    if (entered_.size() == max_nesting)
        source_.fail(use, format_text("{} is nested more than {} deep", describe(name), max_nesting),
                     "write some of them out");
    entered_.push_back(name);
}

Colors::Colors(const Fields& layout) : source_(layout.source()), definitions_(layout, "colors", "colour") {}

void Colors::complete(const Theme& theme) {
    for (const auto& [name, color] : theme.named_colors())
        theme_colors_.add(name, to_text(to_rgb565(color)));
    for (const JsonMember& color : theme_colors_.members())
        definitions_.add(color.key, color.value);
    for (const auto& [name, value] : definitions_.all())
        value_of(name, value->offset());
}

const std::string& Colors::value_of(const std::string& name, Offset use) {
    if (const auto known = values_.find(name); known != values_.end())
        return known->second;
    const Json& value = *definitions_.all().at(name);
    const auto* given = value.as<std::string>();
    std::string text = given != nullptr ? *given : to_text(value);
    if (definitions_.all().contains(text) && !(text == name && is_color(text))) {
        definitions_.enter(name, use);
        text = value_of(text, value.offset());
        definitions_.leave();
    }
    if (!source_.attempt(value.offset(), [&] { parse_color(text); }))
        text = "black"; // so that its uses are not errors as well
    return values_[name] = std::string(trim(text));
}

void Colors::resolve(Json& value) {
    const auto* text = value.as<std::string>();
    if (text == nullptr || definitions_.all().empty())
        return;
    if (definitions_.all().contains(*text)) {
        *value.as<std::string>() = value_of(*text, value.offset());
    } else if (!source_.saturated() && closest(*text, definitions_.names()) && !is_color(*text) &&
               lower_case(*text) != "none" && lower_case(*text) != "transparent") {
        source_.error(value.offset(), format_text("unknown colour {}", quote(*text)),
                      suggest(*text, definitions_.names()));
        *value.as<std::string>() = "black";
    }
}

void Colors::resolve_within(ValueKind kind, Json& value) {
    if (kind == ValueKind::color)
        resolve(value);
    if (auto* states = value.as<Json::Object>(); states != nullptr && kind == ValueKind::states)
        for (JsonMember& state : *states)
            resolve_look(state.value);
    if (auto* thresholds = value.as<Json::Array>(); thresholds != nullptr && kind == ValueKind::thresholds)
        for (Json& threshold : *thresholds)
            resolve_look(threshold);
}

void Colors::resolve_look(Json& look) {
    if (auto* members = look.as<Json::Object>())
        for (JsonMember& member : *members)
            if (member.key == "color" || member.key == "background")
                resolve(member.value);
}

Styles::Styles(const Fields& layout, const Theme& theme)
    : source_(layout.source()), theme_styles_(theme.styles()), definitions_(layout, "styles", "style") {
    for (JsonMember& style : *theme_styles_.as<Json::Object>()) {
        for (JsonMember& key : *style.value.as<Json::Object>())
            key.value.set_offset(theme.at);
        definitions_.add(style.key, style.value);
    }
    for (const auto& [name, style] : definitions_.all())
        keys_of(name, style->offset());
}

const Styles::Keys& Styles::keys_of(const std::string& name, Offset use) {
    if (const auto known = resolved_.find(name); known != resolved_.end())
        return known->second;
    const Json& json = *definitions_.all().at(name);
    const Fields fields(source_, json, "a style");
    fields.allow(style_key_names());
    definitions_.enter(name, use);
    Keys keys = applied({}, fields);
    definitions_.leave();
    for (const std::string& key : style_key_names())
        for (const JsonMember& member : json.members())
            if (member.key == key && key != "style")
                keys.insert_or_assign(key, Key{&member, definitions_.describe(name), use});
    return resolved_[name] = std::move(keys);
}

Styles::Keys Styles::applied(Keys keys, const Fields& object) {
    for (const Json& name : object.strings("style"))
        if (!definitions_.find(name.string(), name.offset()).is_null())
            for (const auto& [key, given] : keys_of(name.string(), name.offset()))
                keys.insert_or_assign(key, Key{given.member, given.style, name.offset()});
    return keys;
}

} // namespace idisp::layout
