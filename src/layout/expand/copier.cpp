#include "idisp/layout/expand/copier.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {

void Copier::lend(Json& object, const Styles::Keys& style, const std::string& key) {
    const auto given = style.find(key);
    if (given == style.end() || object.find(key) != nullptr)
        return;
    Json& value = object.add(key, given->second.member->value, given->second.member->key_offset);
    mark(value, given->second.use, given->second.style, true);
}

void Copier::lend(Json& object, const std::string& key, Json value) {
    if (object.find(key) != nullptr)
        return;
    const Offset at = source_.reused(object.offset(), object.offset(), "the room that it is placed in");
    source_.mark_as_lent(at);
    Json& added = object.add(key, std::move(value), at);
    added.set_offset(at);
}

void Copier::count(std::size_t bytes, Offset use) {
    constexpr std::size_t most_bytes = std::size_t{256} << 20;
    copied_bytes_ += bytes;
    if (copied_bytes_ > most_bytes)
        source_.fail(use, format_text("written out, the layout would take more than {} MiB", most_bytes >> 20),
                     "use fewer objects or shorter texts");
}

void Copier::mark(Json& copy, Offset use, const std::string& what, bool is_lent) {
    const auto* text = copy.as<std::string>();
    count(sizeof(JsonMember) + what.size() + (text != nullptr ? text->size() : 0), use);
    copy.set_offset(source_.reused(copy.offset(), use, what));
    if (is_lent)
        source_.mark_as_lent(copy.offset());
    if (auto* items = copy.as<Json::Array>())
        for (Json& item : *items)
            mark(item, use, what, is_lent);
    if (auto* members = copy.as<Json::Object>()) {
        for (JsonMember& member : *members) {
            count(member.key.size(), use);
            member.key_offset = source_.reused(member.key_offset, use, what);
            mark(member.value, use, what, is_lent);
        }
    }
}

} // namespace idisp::layout
