#include "idisp/base/json.hpp"

#include "idisp/base/format.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace idisp {
namespace {

nlohmann::ordered_json convert(const Json& json) {
    if (const auto* value = json.as<bool>())
        return *value;
    if (const auto* value = json.as<std::int64_t>())
        return *value;
    if (const auto* value = json.as<double>())
        return *value;
    if (const auto* value = json.as<std::string>())
        return *value;
    nlohmann::ordered_json result;
    if (const auto* items = json.as<Json::Array>()) {
        result = nlohmann::ordered_json::array();
        for (const Json& item : *items)
            result.push_back(convert(item));
    } else if (const auto* members = json.as<Json::Object>()) {
        result = nlohmann::ordered_json::object();
        std::set<std::string_view> keys;
        for (const JsonMember& member : *members) {
            if (keys.insert(member.key).second) // the library would search all members for each new one
                result.get_ref<nlohmann::ordered_json::object_t&>().emplace_back(member.key, convert(member.value));
            else
                result[member.key] = convert(member.value);
        }
    }
    return result;
}

/// JSON may leave DEL and the C1 controls bare, but terminals act on them.
std::string escape_high_controls(const std::string& text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\x7F')
            result += "\\u007f";
        else if (text[i] == '\xC2' && low_byte(text[i + 1]) < 0xA0)
            result += format_text("\\u{:04x}", low_byte(text[++i]));
        else
            result += text[i];
    }
    return result;
}

} // namespace

Json::Json() = default;
Json::Json(bool value) : value_(value) {}
Json::Json(std::int64_t value) : value_(value) {}
Json::Json(double value) : value_(value) {}
Json::Json(std::string value) : value_(std::move(value)) {}
Json::Json(Array value) : value_(std::move(value)) {}
Json::Json(Object value) : value_(std::move(value)) {}
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json Json::object(std::initializer_list<JsonMember> members) {
    return Object(members);
}

Json Json::array() {
    return Array();
}

const Json* Json::find(std::string_view key) const {
    if (const auto* members = as<Object>())
        for (const JsonMember& member : *members)
            if (member.key == key)
                return &member.value;
    return nullptr;
}

const Json& Json::operator[](std::string_view key) const {
    static const Json null;
    const Json* member = find(key);
    return member != nullptr ? *member : null;
}

std::span<const Json> Json::items() const {
    return as<Array>() != nullptr ? *as<Array>() : std::span<const Json>();
}

std::span<const JsonMember> Json::members() const {
    return as<Object>() != nullptr ? *as<Object>() : std::span<const JsonMember>();
}

Json& Json::add(std::string key, Json value, Offset key_offset) {
    return std::get<Object>(value_).emplace_back(JsonMember{std::move(key), std::move(value), key_offset}).value;
}

Json& Json::push(Json value) {
    return std::get<Array>(value_).emplace_back(std::move(value));
}

void Json::remove(std::string_view key) {
    std::erase_if(std::get<Object>(value_), [&](const JsonMember& member) { return member.key == key; });
}

std::string_view Json::kind() const {
    constexpr std::array<std::string_view, 7> kinds{"null",     "true or false", "a number", "a number",
                                                    "a string", "a list",        "an object"};
    return kinds.at(value_.index());
}

std::string to_text(const Json& json, JsonStyle style) {
    const int indent = style == JsonStyle::indented ? 2 : -1;
    return escape_high_controls(convert(json).dump(indent, ' ', false, nlohmann::json::error_handler_t::replace));
}

} // namespace idisp
