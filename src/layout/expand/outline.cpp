#include "idisp/layout/expand/expand.hpp"

#include "idisp/layout/item.hpp"

namespace idisp::layout {

bool Outline::is_item() const {
    return type == "card" || find_item_type(type) != nullptr;
}

std::optional<int> Outline::integer(std::string_view key) const {
    constexpr std::int64_t limit = 1 << 24;
    const std::optional<std::int64_t> number = whole_number(keys[key]);
    if (!number || *number < -limit || *number > limit)
        return std::nullopt;
    return static_cast<int>(*number);
}

void Outline::for_each(const std::function<void(const Outline&)>& visit) const {
    visit(*this);
    for (const Outline& child : children)
        child.for_each(visit);
}

Outliner::Outliner(const Source& source, Outline* outline) : source_(source) {
    if (outline != nullptr)
        entered_.push_back(outline);
}

void Outliner::enter(std::string type, const Json& written, const Room& room) {
    if (entered_.empty())
        return;
    Outline& node = entered_.back()->children.emplace_back();
    node.type = std::move(type);
    node.written_at = source_.written_at(written.offset());
    if (room.kind == Room::Kind::cell)
        node.cell = room.box;
    entered_.push_back(&node);
}

void Outliner::leave() {
    if (!entered_.empty())
        entered_.pop_back();
}

void Outliner::note(const Json& object, const Styles::Keys& style, std::optional<Rect> box) {
    if (entered_.empty())
        return;
    Outline& node = *entered_.back();
    node.box = box;
    node.keys = Json::object();
    node.from_room.clear();
    for (const JsonMember& member : object.members()) {
        if (member.key != "objects")
            node.keys.add(member.key, member.value);
        if (!source_.is_lent(member.value.offset()))
            continue;
        const auto styled = style.find(member.key);
        const JsonMember* given = styled != style.end() ? styled->second.member : nullptr;
        const bool is_from_style =
            given != nullptr && given->value.offset() == source_.written_at(member.value.offset());
        if (!is_from_style) {
            node.from_room.insert(member.key);
            continue;
        }
        const bool is_in_file = given->key_offset != Offset{};
        node.from_styles[member.key] = {.style = styled->second.style,
                                        .value = given->value,
                                        .written_at = is_in_file ? std::optional(given->value.offset()) : std::nullopt};
    }
}

} // namespace idisp::layout
