#include "idisp/panel/meaning.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/number_format.hpp"

namespace idisp::panel {
namespace {

/// A point may be part of a member's name, and a number picks from a list. Null if there is no such member.
const Json* member_at(const Json& json, std::string_view path) {
    if (const Json* whole = json.find(path))
        return whole;
    const std::size_t point = path.find('.');
    const std::string_view first = path.substr(0, point);
    const Json* next = json.find(first);
    const auto* list = json.as<Json::Array>();
    if (const auto index = to_integer(first); list != nullptr && index && *index >= 0 && *index < std::ssize(*list))
        next = &(*list)[static_cast<std::size_t>(*index)];
    if (next == nullptr || point == std::string_view::npos)
        return next;
    return member_at(*next, path.substr(point + 1));
}

std::string with_on_and_off(const std::string& word) {
    if (word == "true" || word == "1")
        return "on";
    return word == "false" || word == "0" ? "off" : word;
}

} // namespace

bool is_not_finite(std::string_view text) {
    std::string word = lower_case(text);
    if (word.starts_with('-') || word.starts_with('+'))
        word.erase(0, 1);
    if (word.ends_with(')')) // as in nan(ind)
        word = word.substr(0, word.find('('));
    const bool is_from_windows = word.starts_with("1.#");
    return word == "nan" || word == "qnan" || word == "snan" || word == "inf" || word == "infinity" || word == "ovf" ||
           is_from_windows;
}

bool means_no_value(std::string_view text) {
    const std::string word = lower_case(trim(text));
    return word.empty() || word == "unavailable" || word == "unknown" || word == "null" || is_not_finite(word);
}

std::string field_of(const std::string& text, const std::string& path) {
    Json json;
    try {
        Source source("", as_bytes(text));
        json = parse_json(source);
    } catch (const Error&) {
        throw bad_input("the text is not JSON");
    }
    const Json* member = member_at(json, path);
    if (member == nullptr)
        throw bad_input(format_text("the JSON has no {}", quote(path)));
    return member->as<std::string>() != nullptr ? *member->as<std::string>() : to_text(*member);
}

std::optional<std::size_t> find_state(const Words& names, std::string_view text) {
    const std::string word = lower_case(compose(trim(text)));
    for (const std::string& wanted : {word, with_on_and_off(word)})
        for (std::size_t state = 0; state < names.size(); ++state)
            if (lower_case(names[state]) == wanted)
                return state;
    return std::nullopt;
}

std::string Wording::words_for(std::string_view text) const {
    if (const auto state = find_state(state_names, text))
        return state_texts.at(*state);
    if (means_no_value(text) && (placeholder || !state_names.empty()))
        return placeholder.value_or("");
    return format ? NumberFormat(*format).applied_to(text) : std::string(text);
}

} // namespace idisp::panel
