#include "idisp/base/json_text.hpp"

#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp {
namespace {

constexpr std::string_view line_ends = "\r\n";
constexpr std::string_view blanks = " \t";

std::string replaced(std::string text, std::size_t start, std::size_t end, std::string_view by) {
    return text.replace(start, end - start, by);
}

/// The characters that end the text's first line. Empty if there is only one line.
std::string line_end_of(std::string_view text) {
    const std::size_t at = text.find_first_of(line_ends);
    if (at >= text.find_last_not_of(line_ends))
        return {};
    const std::size_t length = text.substr(at).starts_with("\r\n") ? 2 : 1;
    return std::string(text.substr(at, length));
}

std::size_t start_of_line(std::string_view text, std::size_t at) {
    const std::size_t before = text.substr(0, at).find_last_of(line_ends);
    return before == std::string_view::npos ? 0 : before + 1;
}

std::size_t after_blanks(std::string_view text, std::size_t at) {
    return std::min(text.find_first_not_of(blanks, at), text.size());
}

std::string indent_of_line(std::string_view text, std::size_t at) {
    const std::size_t start = start_of_line(text, at);
    return std::string(text.substr(start, after_blanks(text, start) - start));
}

bool starts_its_line(std::string_view text, std::size_t at) {
    return after_blanks(text, start_of_line(text, at)) == at;
}

bool is_line_end(std::string_view text, std::size_t at) {
    return at < text.size() && contains(line_ends, text.substr(at, 1));
}

/// Where the line ends. No value if anything but blanks and a // comment follows `at` on it.
std::optional<std::size_t> end_of_finished_line(std::string_view text, std::size_t at) {
    at = after_blanks(text, at);
    if (!is_line_end(text, at) && !text.substr(at).starts_with("//"))
        return std::nullopt;
    return std::min(text.find_first_of(line_ends, at), text.size());
}

/// The last item or member value of `within` that starts at or before `start`. Null if there is none.
const Json* child_towards(const Json& within, Offset start) {
    if (const auto* items = within.as<Json::Array>()) {
        const auto later = std::partition_point(items->begin(), items->end(),
                                                [&](const Json& item) { return item.offset() <= start; });
        return later != items->begin() ? &*std::prev(later) : nullptr;
    }
    const Json* last_before = nullptr;
    if (const auto* members = within.as<Json::Object>())
        for (const JsonMember& member : *members)
            if (member.value.offset() <= start)
                last_before = &member.value;
    return last_before;
}

/// The value of the member behind which a new one goes.
const Json& neighbour_in(const Json& object, const Words& neighbours) {
    for (const std::string& key : neighbours)
        if (const Json* value = object.find(key))
            return *value;
    const Json::Object& members = *object.as<Json::Object>();
    const auto is_no_list = [](const JsonMember& member) { return member.value.as<Json::Array>() == nullptr; };
    const auto found = std::find_if(members.rbegin(), members.rend(), is_no_list);
    return (found != members.rend() ? *found : members.back()).value;
}

} // namespace

std::string spell(const Json& value) {
    Words parts;
    if (const auto* items = value.as<Json::Array>()) {
        for (const Json& item : *items)
            parts.push_back(spell(item));
        return "[" + join(parts, ", ") + "]";
    }
    if (const auto* members = value.as<Json::Object>(); members != nullptr && !members->empty()) {
        for (const JsonMember& member : *members)
            parts.push_back(to_text(Json(member.key)) + ": " + spell(member.value));
        return "{ " + join(parts, ", ") + " }";
    }
    return to_text(value);
}

JsonText::JsonText(const std::string& text)
    : source_("the layout", as_bytes(text)), root_(parse_json(source_)), tokens_(json_tokens(source_)) {
    if (source_.text() != text)
        throw bad_input("the file has a mix of encodings", "save it as UTF-8");
}

const Json* JsonText::value_at(Offset start) const {
    const Json* value = &root_;
    while (value != nullptr && value->offset() != start)
        value = child_towards(*value, start);
    return value;
}

const Json* JsonText::container_of(const Json& value) const {
    const Json* container = &root_;
    while (container != nullptr && child_towards(*container, value.offset()) != &value)
        container = child_towards(*container, value.offset());
    return container;
}

std::string_view JsonText::spelling_of(const Json& value) const {
    const auto start = index_of(value.offset());
    return std::string_view(text()).substr(start, end_of(last_token_of(value)) - start);
}

std::size_t JsonText::token_at(Offset start) const {
    const auto is_before = [&](JsonToken token) { return token.start < index_of(start); };
    return static_cast<std::size_t>(std::partition_point(tokens_.begin(), tokens_.end(), is_before) - tokens_.begin());
}

std::size_t JsonText::last_token_of(const Json& value) const {
    int depth = 0;
    for (std::size_t token = token_at(value.offset());; ++token) {
        const char letter = letter_of(token);
        if (letter == '{' || letter == '[')
            ++depth;
        else if (letter == '}' || letter == ']')
            --depth;
        if (depth == 0)
            return token;
    }
}

JsonText::Entry JsonText::entry_of(const Json& value) const {
    const std::size_t value_token = token_at(value.offset());
    const bool has_key = letter_of(value_token - 1) == ':';
    const std::size_t first = has_key ? value_token - 2 : value_token;
    const std::size_t last = last_token_of(value);
    Entry entry{.first_token = first, .start = tokens_[first].start, .end = end_of(last), .comma = {}};
    if (letter_of(last + 1) == ',')
        entry.comma = tokens_[last + 1].start;
    return entry;
}

std::size_t JsonText::start_of_comments_above(const Entry& entry) const {
    const std::optional<std::size_t> line_before = end_of_finished_line(text(), end_of(entry.first_token - 1));
    return line_before ? text().find_first_not_of(" \t\r\n", *line_before) : entry.start;
}

std::string JsonText::with_value(const Json& old, const Json& value) const {
    return replaced(text(), index_of(old.offset()), end_of(last_token_of(old)), spell(value));
}

std::string JsonText::with_member(const Json& object, const std::string& key, const Json& value,
                                  const Words& neighbours) const {
    if (const Json* old = object.find(key))
        return with_value(*old, value);
    const std::string added = to_text(Json(key)) + ": " + spell(value);
    const Json::Object& members = *object.as<Json::Object>();
    if (members.empty())
        return with_first_entry(object, " " + added);
    const Entry neighbour = entry_of(neighbour_in(object, neighbours));
    const auto has_own_line = [&](const JsonMember& member) {
        return starts_its_line(text(), index_of(member.key_offset));
    };
    if (std::all_of(members.begin(), members.end(), has_own_line))
        return with_line_after(neighbour, indent_of_line(text(), neighbour.start), added);
    return replaced(text(), neighbour.end, neighbour.end, ", " + added);
}

std::string JsonText::with_item(const Json& list, std::string_view spelling, const Json* previous) const {
    const Json::Array& items = *list.as<Json::Array>();
    const std::string line_end = line_end_of(text());
    std::string indent = indent_of_line(text(), index_of(list.offset()));
    indent += contains(indent, "\t") ? "\t" : "  ";
    for (const Json& item : items)
        if (starts_its_line(text(), index_of(item.offset())))
            indent = indent_of_line(text(), index_of(item.offset()));
    if (items.empty()) {
        const std::string space_before = line_end.empty() ? " " : line_end + indent;
        return with_first_entry(list, space_before + std::string(spelling));
    }
    const Entry before = entry_of(previous != nullptr ? *previous : items.back());
    if (line_end.empty())
        return replaced(text(), before.end, before.end, ", " + std::string(spelling));
    return with_line_after(before, indent, spelling);
}

std::string JsonText::with_first_entry(const Json& container, const std::string& added) const {
    const std::size_t inside = index_of(container.offset()) + 1;
    const bool closes_at_once = text()[inside] == ']' || text()[inside] == '}';
    return replaced(text(), inside, inside, added + (closes_at_once ? " " : ""));
}

/// A comment at the end of the entry's line stays there.
std::string JsonText::with_line_after(const Entry& entry, const std::string& indent, std::string_view added) const {
    const std::string line = line_end_of(text()) + indent + std::string(added);
    const std::size_t after_entry = entry.comma ? *entry.comma + 1 : entry.end;
    const std::optional<std::size_t> end = end_of_finished_line(text(), after_entry);
    if (!end)
        return replaced(text(), entry.end, entry.end, "," + line);
    if (entry.comma)
        return replaced(text(), *end, *end, line + ",");
    std::string with_line = replaced(text(), *end, *end, line);
    return replaced(std::move(with_line), entry.end, entry.end, ",");
}

std::string JsonText::without(const Json& value) const {
    const Entry entry = entry_of(value);
    const std::size_t token_before = entry.first_token - 1;
    const bool is_last_of_several = !entry.comma && letter_of(token_before) == ',';
    const std::size_t after_token = end_of(token_before);
    const bool has_comment_before = !trim(text().substr(after_token, entry.start - after_token)).empty();
    if (is_last_of_several && !has_comment_before)
        return replaced(text(), after_token - 1, entry.end, "");

    // From the back to the front, so that the positions still hold.
    std::string rest = entry.comma ? replaced(text(), *entry.comma, *entry.comma + 1, "") : text();
    std::size_t start = entry.start;
    std::size_t end = after_blanks(rest, entry.end);
    if (is_line_end(rest, end) && starts_its_line(rest, start)) { // the whole line goes
        start = start_of_line(rest, start);
        end += rest.substr(end, 2) == "\r\n" ? 2U : 1U;
    } else if (is_line_end(rest, end)) { // leave no blanks at the end of the line
        start = rest.find_last_not_of(blanks, start - 1) + 1;
    }
    rest = replaced(std::move(rest), start, end, "");
    if (is_last_of_several) // the comma in front of it goes too
        return replaced(std::move(rest), after_token - 1, after_token, "");
    return rest;
}

std::string JsonText::reordered(const Json& list, std::span<const std::size_t> order) const {
    std::vector<Entry> entries;
    for (const Json& item : *list.as<Json::Array>()) {
        Entry& entry = entries.emplace_back(entry_of(item));
        entry.start = start_of_comments_above(entry);
    }
    std::string result;
    std::size_t done = 0;
    for (std::size_t position = 0; position < entries.size(); ++position) {
        const Entry& moved = entries.at(order[position]);
        result += text().substr(done, entries[position].start - done);
        result += text().substr(moved.start, moved.end - moved.start);
        done = entries[position].end;
    }
    return result + text().substr(done);
}

} // namespace idisp
