#include "idisp/layout/expand/copier.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::layout {
namespace {

/// A name has no quotes or colons, so the braces of a JSON payload are left alone.
bool is_name(std::string_view word) {
    const auto is_allowed = [](char character) {
        const std::uint8_t byte = low_byte(character);
        return byte >= 0x80 || std::isalnum(byte) != 0 || character == '_' || character == '-';
    };
    return !word.empty() && std::all_of(word.begin(), word.end(), is_allowed);
}

/// The name in the braces at the start of the text. Empty if there is none.
std::string leading_name(std::string_view text) {
    const std::size_t end = text.find_first_of("{}", 1);
    if (!text.starts_with('{') || end == std::string_view::npos || text[end] != '}')
        return {};
    const std::string_view name = text.substr(1, end - 1);
    return is_name(name) ? std::string(name) : "";
}

/// A number counts as a text, since every key that takes a number also takes it in quotes.
bool is_text(const Json& value) {
    return value.as<std::string>() != nullptr || value.as<std::int64_t>() != nullptr || value.as<double>() != nullptr;
}

/// Within these keys, {value} need be no parameter: it is filled in while the panel runs.
bool may_have_value_mark(std::string_view key) {
    return key == "payload" || key == "states" || key == "with";
}

} // namespace

Parameters::Parameters(const Fields& use, Copier& copier)
    : source_(use.source()), copier_(copier), values_(use, "with", "parameter"), is_given_(use.has("with")) {
    for (const JsonMember& member : use["with"].members())
        if (!is_name(member.key))
            source_.error(member.key_offset, format_text("{} cannot be the name of a parameter", quote(member.key)),
                          "use letters, digits, _ and -");
}

bool Parameters::fill_in(Json& object) {
    const std::size_t earlier_errors = source_.errors_reported();
    if (is_given_)
        fill_in_value(object, "");
    return source_.errors_reported() == earlier_errors;
}

void Parameters::fill_in_value(Json& value, std::string_view key) {
    if (auto* items = value.as<Json::Array>()) {
        for (Json& item : *items)
            fill_in_value(item, key);
    } else if (auto* members = value.as<Json::Object>()) {
        for (JsonMember& member : *members)
            fill_in_value(member.value, may_have_value_mark(key) ? key : member.key);
    } else if (value.as<std::string>() != nullptr) {
        fill_in_text(value, key);
    }
}

void Parameters::fill_in_text(Json& text, std::string_view key) {
    const std::string written = *text.as<std::string>();
    std::string filled;
    for (std::string_view rest = written; !rest.empty();) {
        const std::string name = rest.starts_with('{') ? leading_name(rest) : "";
        const Json* value = name.empty() ? nullptr : find(name, text, key);
        if (value == nullptr) {
            filled += rest.front();
            rest.remove_prefix(1);
            continue;
        }
        const std::size_t length_with_braces = name.size() + 2;
        const bool is_whole_text = written.size() == length_with_braces;
        if (is_whole_text && !is_text(*value)) { // such as a list, which takes the text's place
            const Offset use = text.offset();
            text = *value;
            return copier_.mark_as_copy(text, use, "the parameter " + quote(name));
        }
        const std::string piece = value->as<std::string>() != nullptr ? *value->as<std::string>() : to_text(*value);
        copier_.count(piece.size(), text.offset());
        filled += piece;
        rest.remove_prefix(length_with_braces);
    }
    *text.as<std::string>() = std::move(filled);
}

const Json* Parameters::find(const std::string& name, const Json& text, std::string_view key) {
    if (const auto found = values_.all().find(name); found != values_.all().end())
        return found->second;
    if (name == "value" && may_have_value_mark(key))
        return nullptr;
    const std::optional<std::string> misspelt = source_.saturated() ? std::nullopt : closest(name, values_.names());
    source_.error(text.offset(), format_text(R"("with" has no {})", quote(name)),
                  misspelt ? format_text("it has {}; spell them alike", quote(*misspelt))
                           : "add it where the part is used");
    return nullptr;
}

} // namespace idisp::layout
