#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {
namespace {

/// So that a text stays off the round corners and the border of what it lies on.
constexpr int widest_margin = 12;

/// An item may be several objects, such as the tiles of a picture.
std::map<const Item*, Rect> boxes_of_items(const PlacedScreen& screen) {
    std::map<const Item*, Rect> boxes;
    for (const Placed& placed : screen)
        if (placed.item != nullptr)
            boxes[placed.item] = boxes[placed.item].unite(placed.object().box);
    return boxes;
}

/// Where the free room at the right of the label ends.
int end_of_room(const Placed& label, const std::map<const Item*, Rect>& boxes) {
    const Rect least = label.live_area;
    int end = intelligent::screen_area.right() - 1; // the published firmware does not paint the last column
    if (label.item->width)
        end = std::min(end, label.object().box.right());
    const Rect strip{least.x, least.y, end - least.x, least.height};
    for (const auto& [item, box] : boxes) {
        if (item == label.item || box.intersect(strip).empty())
            continue;
        if (box.x > least.x)
            end = std::min(end, box.x);
        else if (box.contains(least))
            end = std::min(end, box.right() - std::min(least.x - box.x, widest_margin));
    }
    return std::max(end, least.right());
}

} // namespace

void widen_open_labels(PlacedScreen& screen) {
    const std::map<const Item*, Rect> boxes = boxes_of_items(screen);
    for (Placed& placed : screen)
        if (placed.is_open_ended)
            placed.live_area.width = end_of_room(placed, boxes) - placed.live_area.x;
}

} // namespace idisp::layout
