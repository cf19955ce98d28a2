#include "idisp/layout/expand/room.hpp"

#include "idisp/base/words.hpp"
#include "idisp/layout/read/keys.hpp"

namespace idisp::layout {
namespace {

constexpr int furthest = 65535;

bool has(const Json& object, std::string_view key) {
    return object.find(key) != nullptr;
}

/// No value if it is absent or wrong.
std::optional<int> coordinate(const Json& object, std::string_view key) {
    const std::optional<std::int64_t> number = whole_number(object[key]);
    if (!number || std::abs(*number) > furthest)
        return std::nullopt;
    return static_cast<int>(*number);
}

Point position_of(const Json& object) {
    return {coordinate(object, "x").value_or(0), coordinate(object, "y").value_or(0)};
}

void set_position(Json& object, Point position) {
    for (JsonMember& member : *object.as<Json::Object>()) {
        const bool is_coordinate = member.key == "x" || member.key == "y";
        if (!is_coordinate || !coordinate(object, member.key))
            continue;
        const Offset at = member.value.offset();
        member.value = member.key == "x" ? position.x : position.y;
        member.value.set_offset(at);
    }
}

Anchor parse_anchor(std::string_view name) {
    return static_cast<Anchor>(choose(name, anchor_names, "anchor"));
}

/// However deeply parts are moved within parts, no sum overflows.
Point limited(Point point) {
    constexpr int limit = 16 * furthest;
    return {std::clamp(point.x, -limit, limit), std::clamp(point.y, -limit, limit)};
}

} // namespace

Anchor anchor_of(const Json& object) {
    const std::string name = object["anchor"].string();
    return succeeds([&] { return parse_anchor(name); }) ? parse_anchor(name) : Anchor::top_left;
}

void Room::claim(Json& object, Stretch stretch, Copier& copier) const {
    if (kind == Kind::screen || has(object, "anchor"))
        return;
    if (stretch != Stretch::both_ways) {
        if (!has(object, "x") && !has(object, "y"))
            copier.lend(object, "anchor", "center");
    } else if (kind == Kind::cell) {
        for (const auto& [key, value] : {std::pair{"x", 0}, {"y", 0}, {"width", box.width}, {"height", box.height}})
            copier.lend(object, key, value);
    }
}

void Room::place(Json& object, Stretch stretch, Copier& copier) const {
    if (has(object, "anchor"))
        return place_at_anchor(object, anchor_of(object), stretch, copier);
    const Point own = position_of(object);
    const bool has_own_place = has(object, "x") && has(object, "y");
    if (kind != Kind::screen && !has_own_place) {
        const Size rest = space_at(Anchor::top_left, own);
        copier.lend(object, "x", 0);
        copier.lend(object, "y", 0);
        if (stretch != Stretch::none)
            copier.lend(object, "width", rest.width);
        if (stretch == Stretch::both_ways)
            copier.lend(object, "height", rest.height);
    }
    set_position(object, {origin.x + own.x, origin.y + own.y});
}

void Room::place_at_anchor(Json& object, Anchor anchor, Stretch stretch, Copier& copier) const {
    const Point distance = position_of(object);
    copier.lend(object, "x", 0);
    copier.lend(object, "y", 0);
    if (stretch == Stretch::across)
        copier.lend(object, "width", space_at(anchor, distance).width);
    set_position(object, point_at(anchor, distance));
}

Point Room::point_at(Anchor anchor, Point distance) const {
    const auto along = [](Align align, int length, int inwards) {
        return offset_for(align, length) + (align == Align::end ? -inwards : inwards);
    };
    return {box.x + along(across_of(anchor), box.width, distance.x),
            box.y + along(down_of(anchor), box.height, distance.y)};
}

Size Room::space_at(Anchor anchor, Point distance) const {
    const auto along = [](Align align, int length, int inwards) {
        const int lost = align == Align::middle ? 2 * std::abs(inwards) : inwards;
        return std::clamp(length - lost, 0, furthest);
    };
    return {along(across_of(anchor), box.width, distance.x), along(down_of(anchor), box.height, distance.y)};
}

Rect Room::box_for(const Fields& container) const {
    const std::optional<Anchor> own_anchor = container.parsed("anchor", parse_anchor);
    const Anchor anchor = own_anchor.value_or(Anchor::top_left);
    const auto distance_for = [&](const char* key, int margin) {
        const std::optional<int> own = container.integer(key, -furthest, furthest);
        if (!own)
            return 0;
        return own_anchor ? *own : *own - margin; // without an anchor it counts from `origin`, and not from `box`
    };
    const Point distance{distance_for("x", box.x - origin.x), distance_for("y", box.y - origin.y)};
    const Size space = space_at(anchor, distance);
    const Size size{container.integer("width", 1, furthest).value_or(space.width),
                    container.integer("height", 1, furthest).value_or(space.height)};
    return anchored(size, anchor, limited(point_at(anchor, distance)));
}

Room Room::for_part(const Fields& use) const {
    const Rect own = box_for(use);
    if (kind != Kind::screen || use.has("width") || use.has("height") || use.has("anchor"))
        return of(Kind::inside, own);
    const Point moved_origin{use.has("x") ? own.x : origin.x, use.has("y") ? own.y : origin.y};
    return {Kind::screen, own, moved_origin};
}

} // namespace idisp::layout
