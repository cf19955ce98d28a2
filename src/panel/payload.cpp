#include "idisp/panel/payload.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// Follows a path such as `sensors.0.temp`, in which a number picks from a list. A member whose own name is all of the
/// remaining path wins, even if that has points in it. Null if there is no such member.
const Json* member_at(const Json& json, std::string_view path) {
    if (const Json* whole = json.find(path))
        return whole;
    const std::size_t point = path.find('.');
    const std::string_view first = path.substr(0, point);
    const Json* next = json.find(first);
    const std::optional<std::int64_t> index = to_integer(first);
    if (index && *index >= 0 && *index < std::ssize(json.items()))
        next = &json.items()[static_cast<std::size_t>(*index)];
    if (next == nullptr || point == std::string_view::npos)
        return next;
    return member_at(*next, path.substr(point + 1));
}

/// The length of the string, the bare word or the single sign that a JSON text starts with.
std::size_t token_length(std::string_view text) {
    if (!text.starts_with('"'))
        return std::clamp<std::size_t>(text.find_first_of(" \t\r\n,:[]{}\""), 1, text.size());
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"')
        end += text[end] == '\\' ? 2U : 1U;
    return std::min(end + 1, text.size());
}

std::string with_null_for_nan(std::string_view text) {
    std::string mended;
    while (!text.empty()) {
        const std::string_view token = text.substr(0, token_length(text));
        const bool may_be_nan = token.size() >= 3 && !token.starts_with('"');
        mended += may_be_nan && is_not_finite(token) ? "null" : token;
        text.remove_prefix(token.size());
    }
    return mended;
}

/// Devices send numbers with and without quotes, so 12 is also "12" and 12.0.
bool meets(const Json& json, const Condition& condition) {
    const Json* member = member_at(json, condition.path);
    if (member == nullptr)
        return false;
    const std::string text = text_of(*member);
    return text == condition.text || text == condition.text + ".0" || text + ".0" == condition.text;
}

} // namespace

std::optional<Json> read_device_json(std::string_view text) {
    return parse_strict_json(with_null_for_nan(text));
}

/// `mosquitto_sub -v` prints "(null)" for an empty payload.
Payload::Payload(std::string text) : text_(text == "(null)" ? "" : std::move(text)) {}

const Json* Payload::json() {
    if (!is_parsed_) {
        is_parsed_ = true;
        json_ = read_device_json(text_);
    }
    return json_ ? &*json_ : nullptr;
}

bool Payload::is_meant_for(const FeedSource& source) {
    const auto is_met = [this](const Condition& condition) { return json() != nullptr && meets(*json(), condition); };
    return std::all_of(source.where.begin(), source.where.end(), is_met);
}

std::optional<std::string> Payload::text_for(const FeedSource& source) {
    const bool is_string = trim(text_).starts_with('"') && json() != nullptr;
    const std::string whole = is_string ? text_of(*json()) : text_;
    if (source.field.empty() || means_no_value(whole))
        return whole;
    if (is_string || json() == nullptr)
        throw bad_input(format_text("{} is not JSON with a field", quote(whole)));
    const Json* member = member_at(*json(), source.field);
    return member != nullptr ? std::optional(text_of(*member)) : std::nullopt;
}

} // namespace idisp::panel
