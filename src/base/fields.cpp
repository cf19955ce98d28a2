#include "idisp/base/fields.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>
#include <cmath>

namespace idisp {

std::optional<std::int64_t> whole_number(const Json& value) {
    if (const auto* text = value.as<std::string>())
        return to_integer(trim(*text));
    if (const auto* real = value.as<double>(); real != nullptr && *real == std::floor(*real) && std::abs(*real) < 1e15)
        return static_cast<std::int64_t>(*real);
    return value.as<std::int64_t>() != nullptr ? std::optional(*value.as<std::int64_t>()) : std::nullopt;
}

std::string hint_for_string(const Json& value) {
    if (value.as<Json::Array>() != nullptr || value.as<Json::Object>() != nullptr)
        return "give one string in its place; in a text, \\n starts a new line";
    return value.is_null() ? "give it a value, or leave it out" : "put it in double quotes";
}

Fields::Fields(Source& source, const Json& json, std::string what)
    : source_(source), json_(json), what_(std::move(what)) {
    if (!is_object())
        source_.error(json.offset(), format_text("{} must be an object, not {}", what_, json.kind()),
                      R"(write it as { "key": value, ... })");
}

Offset Fields::at(std::string_view key) const {
    const Json* value = key.empty() ? nullptr : find(key);
    return value != nullptr ? value->offset() : json_.offset();
}

void Fields::allow(const Words& keys) const {
    for (const JsonMember& member : json_.members())
        if (std::find(keys.begin(), keys.end(), member.key) == keys.end())
            source_.error(member.key_offset, format_text("{} has no key {}", what_, quote(member.key)),
                          source_.saturated() ? "" : suggest(member.key, keys));
}

void Fields::require(std::string_view key) const {
    if (!is_object() || has(key))
        return;
    const auto& members = *json_.as<Json::Object>();
    const auto misspelt = [&](const JsonMember& member) { return closest(member.key, {std::string(key)}).has_value(); };
    if (source_.count(Severity::error) == 0 || std::none_of(members.begin(), members.end(), misspelt))
        source_.error(at(), format_text("{} needs \"{}\"", what_, key), "add the key");
}

std::optional<int> Fields::integer(std::string_view key, int min, int max) const {
    const Json* value = find(key);
    if (value == nullptr)
        return std::nullopt;
    const auto whole = whole_number(*value);
    if (whole && *whole >= min && *whole <= max)
        return static_cast<int>(*whole);
    const std::string range = format_text("give a whole number from {} to {}", min, max);
    if (whole || value->as<double>() != nullptr)
        source_.error(at(key), format_text("\"{}\" cannot be {}", key, to_text(*value)), range);
    else
        wrong_type(key, "a number", range);
    return std::nullopt;
}

std::optional<double> Fields::number(std::string_view key) const {
    constexpr double largest = 1e15;
    const Json* value = find(key);
    if (value == nullptr)
        return std::nullopt;
    const auto* text = value->as<std::string>();
    try {
        return parse_decimal(text != nullptr ? std::string(trim(*text)) : to_text(*value), -largest, largest,
                             format_text("\"{}\"", key));
    } catch (const Error& error) {
        source_.error(at(key), error.what(), "give a number, such as 20 or 0.5");
        return std::nullopt;
    }
}

Duration Fields::seconds(std::string_view key) const {
    constexpr double year = 31'536'000;
    const std::optional<double> value = number(key);
    if (value && (*value < 0.01 || *value > year)) {
        source_.error(at(key), format_text("\"{}\" cannot be {} seconds", key, *value),
                      "give a time from 0.01 s to a year");
        return {};
    }
    return from_seconds(value.value_or(0));
}

std::span<const Json> Fields::one_or_list(std::string_view key) const {
    const Json* value = find(key);
    if (value == nullptr)
        return {};
    if (value->as<Json::Array>() == nullptr)
        return {value, 1};
    if (value->items().empty())
        source_.error(at(key), format_text("\"{}\" is an empty list", key), "fill it, or leave the key out");
    return value->items();
}

std::span<const Json> Fields::strings(std::string_view key) const {
    const std::span<const Json> items = one_or_list(key);
    const auto other =
        std::find_if(items.begin(), items.end(), [](const Json& item) { return item.as<std::string>() == nullptr; });
    if (other != items.end())
        source_.error(other->offset(),
                      format_text("\"{}\" must be a string or a list of strings, and this is {}", key, other->kind()),
                      hint_for_string(*other));
    return other == items.end() ? items : std::span<const Json>();
}

std::span<const Json> Fields::list(std::string_view key) const {
    if (has(key) && json_[key].as<Json::Array>() == nullptr)
        wrong_type(key, "a list", "put it in [ and ]");
    return json_[key].items();
}

void Fields::wrong_type(std::string_view key, std::string_view wanted, std::string hint) const {
    source_.error(at(key), format_text("\"{}\" must be {}, not {}", key, wanted, find(key)->kind()), std::move(hint));
}

} // namespace idisp
