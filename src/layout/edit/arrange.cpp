// How keys become a place is the business of `expand`, and is not worked out here a second time. Keys are tried
// instead, and the layout is expanded again to see where the object has gone.
#include "idisp/layout/edit/edits.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <numeric>
#include <utility>

namespace idisp::layout {
namespace {

/// Where one thing is, as far as that is known without its fonts and images.
struct Placement {
    Point point;
    Anchor anchor = Anchor::top_left;
    std::optional<int> width;
    std::optional<int> height;
    bool operator==(const Placement&) const = default;
};

/// An object has one placement. A part has those of all its objects.
using Footprint = std::vector<Placement>;

/// The font is not at hand, so the text's width is guessed on the high side. A wrong yes only costs a needless key.
bool may_wrap(const Outline& label) {
    const auto font_size = static_cast<std::size_t>(label.integer("size").value_or(16));
    const std::size_t text_width = label.text("text").size() * font_size * 3 / 4;
    return std::cmp_greater(text_width, label.integer("width").value_or(0));
}

/// Whether the object would look different without a size that its place lends it. A slider takes less than it is
/// lent, and would be refused if that width were its own.
bool needs_lent_size(const Outline& node, const std::string& key) {
    const bool is_aligned = node.keys.find(key == "width" ? "align" : "valign") != nullptr;
    if (node.type == "label")
        return is_aligned || (key == "width" && may_wrap(node));
    if (node.type == "picture")
        return is_aligned;
    return node.type != "slider";
}

/// Its "width" or "height". No value if that is only lent, and makes no difference to how the object looks.
std::optional<int> size_that_shows(const Outline& node, const std::string& key) {
    if (node.from_room.contains(key) && !needs_lent_size(node, key))
        return std::nullopt;
    return node.integer(key);
}

Footprint footprint_of(const Outline& node) {
    Footprint footprint;
    if (node.type == "part") {
        for (const Outline& child : node.children)
            for (const Placement& placement : footprint_of(child))
                footprint.push_back(placement);
    } else if (const std::optional<Rect> box = node.box) {
        footprint.push_back({.point = box->origin(), .width = box->width, .height = box->height});
    } else {
        footprint.push_back({.point = {node.integer("x").value_or(0), node.integer("y").value_or(0)},
                             .anchor = node.anchor(),
                             .width = size_that_shows(node, "width"),
                             .height = size_that_shows(node, "height")});
    }
    return footprint;
}

/// Refuses to write a number over a {parameter}, which each use of the part gives its own value.
Document with_number(const Document& document, const Address& object, const std::string& key, int number) {
    if (const Json* old = document.written(object).find(key); old != nullptr && !whole_number(*old))
        throw bad_input(format_text(R"("{}" is {}, which is given where the part is used)", key, spell(*old)),
                        R"(change it in that "with")");
    return document.with_key(object, key, number);
}

/// The x or y that it has now, from its own keys or from a style.
int distance_of(const Document& document, const Address& object, const std::string& key) {
    const Outline& node = document.node_at(object);
    const Json* given = document.written(node).find(key);
    if (const auto styled = node.from_styles.find(key); styled != node.from_styles.end())
        given = &styled->second.value;
    return given != nullptr ? static_cast<int>(whole_number(*given).value_or(0)) : 0;
}

/// Writing an x or a y for the first time can change where it counts from, so a second round corrects the first.
Document with_position(Document document, const Address& object, Point wanted) {
    for (int round = 0; round < 2; ++round) {
        const Outline& node = document.node_at(object);
        const Footprint footprint = footprint_of(node);
        const Point now = footprint.empty() ? wanted : footprint.front().point;
        const auto inwards = [](Align side, int way) { return side == Align::end ? -way : way; };
        const Point step{inwards(across_of(node.anchor()), wanted.x - now.x),
                         inwards(down_of(node.anchor()), wanted.y - now.y)};
        if (step.x != 0)
            document = with_number(document, object, "x", distance_of(document, object, "x") + step.x);
        if (step.y != 0)
            document = with_number(document, object, "y", distance_of(document, object, "y") + step.y);
    }
    return document;
}

/// Writes these sizes as the object's own keys, unless they are already. A move can end what its place has lent it.
Document with_sizes_kept(Document document, const Address& object, const Words& keys) {
    for (const std::string& key : keys) {
        const Outline& node = document.node_at(object);
        std::optional<int> size = node.integer(key);
        if (const std::optional<Rect> box = node.box)
            size = key == "width" ? box->width : box->height;
        if (size && document.written(node).find(key) == nullptr)
            document = document.with_key(object, key, *size);
    }
    return document;
}

/// Tries the position alone first, and then with the width, the height or both written down too. Throws if none of
/// those gives the footprint.
Document with_footprint(Document document, const Address& object, const Footprint& wanted) {
    if (footprint_of(document.node_at(object)) == wanted)
        return document;
    if (const Outline& node = document.node_at(object); node.from_room.contains("anchor"))
        document = document.with_key(object, "anchor", node.text("anchor"));
    std::optional<Error> failure;
    for (const Words& sizes : {Words(), Words{"width"}, Words{"height"}, Words{"width", "height"}}) {
        try {
            Document tried = with_sizes_kept(document, object, sizes);
            tried = with_position(std::move(tried), object, wanted.front().point);
            if (footprint_of(tried.node_at(object)) == wanted)
                return tried;
        } catch (const Error& error) {
            failure = error;
        }
    }
    throw failure.value_or(
        bad_input("the objects of this part count from different corners, so it cannot move as a whole",
                  "double-click it, and move them one by one"));
}

Document moved(const Document& document, const Address& object, Point by) {
    const Outline& node = document.node_at(object);
    const bool is_layout_or_screen = object.size() < 2;
    if (is_layout_or_screen || node.cell)
        throw bad_input("this has no place of its own", "in a grid, drag one object at a time to change their order");
    Footprint wanted = footprint_of(node);
    for (Placement& placement : wanted)
        placement.point = {placement.point.x + by.x, placement.point.y + by.y};
    return with_footprint(document, object, wanted);
}

/// Scales "colspan" or "rowspan" as the object's side goes from `from` to `to` pixels. A span of 1 is not written.
Document with_span(const Document& document, const Address& object, const std::string& key, int from, int to) {
    const Json& given = document.written(object)[key];
    const int old_span = static_cast<int>(whole_number(given).value_or(1));
    const int span = std::max(1, (old_span * to + from / 2) / from);
    if (span == old_span)
        return document;
    return span == 1 ? Document(document.json().without(given)) : with_number(document, object, key, span);
}

Document with_size(Document document, const Address& object, Size from, Size to) {
    const Outline& node = document.node_at(object);
    if (node.keys.find("image") != nullptr) { // which "width" and "height" would not resize
        const int scale = std::max(1, node.integer("scale").value_or(1));
        return document.with_key(object, "resize",
                                 to_text(Size{divide_up(to.width, scale), divide_up(to.height, scale)}));
    }
    if (to.width != from.width)
        document = with_number(document, object, "width", to.width);
    if (to.height != from.height)
        document = with_number(document, object, "height", to.height);
    return document;
}

bool is_within(const Address& inner, const Address& outer) {
    return inner.size() > outer.size() && std::equal(outer.begin(), outer.end(), inner.begin());
}

} // namespace

std::vector<Address> outermost(const Document& document, const std::vector<Address>& objects) {
    std::vector<Address> kept;
    std::set<Offset> seen;
    for (const Address& object : objects) {
        const auto holds_it = [&](const Address& other) { return is_within(object, other); };
        if (std::any_of(objects.begin(), objects.end(), holds_it))
            continue;
        const bool is_first_use = seen.insert(document.node_at(object).written_at).second;
        if (is_first_use)
            kept.push_back(object);
    }
    return kept;
}

Edited move_objects(const Document& document, const std::vector<Address>& objects, Point by) {
    // A text's ink starts a little inside its place, so dragging it to the screen's edge would go past that.
    for (const Address& object : objects) {
        for (const Placement& placement : footprint_of(document.node_at(object))) {
            const int room_to_the_left = std::max(0, placement.point.x);
            const int room_above = std::max(0, placement.point.y);
            by = {std::max(by.x, -room_to_the_left), std::max(by.y, -room_above)};
        }
    }
    Edited edited{document, objects};
    for (const Address& object : outermost(document, objects))
        edited.document = moved(edited.document, object, by);
    return edited;
}

bool can_be_resized(const Outline& node) {
    return node.cell ? node.type != "empty" : node.is_item() || node.type == "grid";
}

Edited resize_object(const Document& document, const Address& object, Rect from, Rect to) {
    const Outline& node = document.node_at(object);
    if (!can_be_resized(node) || from.empty() || to.empty())
        throw bad_input("this cannot be resized so", "a part is resized by its objects");
    if (node.cell) {
        const Document wider = with_span(document, object, "colspan", from.width, to.width);
        return {with_span(wider, object, "rowspan", from.height, to.height), {object}};
    }
    const Placement old = footprint_of(node).front();
    const auto anchor_in = [&](Rect box) {
        return Point{box.x + offset_for(across_of(old.anchor), box.width),
                     box.y + offset_for(down_of(old.anchor), box.height)};
    };
    const Document sized = with_size(document, object, from.size(), to.size());
    Footprint wanted = footprint_of(sized.node_at(object));
    wanted.front().point = {old.point.x + anchor_in(to).x - anchor_in(from).x,
                            old.point.y + anchor_in(to).y - anchor_in(from).y};
    return {with_footprint(sized, object, wanted), {object}};
}

Edited reorder_object(const Document& document, const Address& object, std::size_t position) {
    if (object.size() < 2)
        throw bad_input("only objects can change their order", "move a screen in a text editor");
    const Address target = child_of(parent_of(object), position);
    const bool swaps = document.node_at(target).type == "empty";
    const Json& list = document.list_with(object);
    std::vector<std::size_t> order(list.as<Json::Array>()->size());
    std::iota(order.begin(), order.end(), 0);
    if (swaps) {
        std::swap(order.at(object.back()), order.at(position));
    } else {
        std::erase(order, object.back());
        order.insert(order.begin() + static_cast<std::ptrdiff_t>(position), object.back());
    }
    return {Document(document.json().reordered(list, order)), {target}};
}

} // namespace idisp::layout
