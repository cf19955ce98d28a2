#include "idisp/layout/check/checks.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {
namespace {

std::string describe(const Placed& placed) {
    const display::Object& object = placed.linkable.object;
    if (placed.item != nullptr && !placed.item->name.empty())
        return format_text("the {} {}", name_of(object.type), quote(placed.item->name));
    return format_text("the {} at {},{}", name_of(object.type), object.box.x, object.box.y);
}

/// Marks who owns each pixel, so that the work grows with the objects and not with their pairs.
void check_overlaps(Source& source, const PlacedScreen& screen) {
    Raster<std::uint32_t> owners;
    for (std::size_t i = 0; i < screen.size(); ++i) {
        if (source.count(Severity::warning) > 10 * Source::most_kept)
            return source.stop_counting();
        const display::Object& object = screen[i].linkable.object;
        if (!is_touchable(object.type))
            continue;
        if (owners.size().area() == 0)
            owners = Raster<std::uint32_t>(display::screen_area.size());
        // The display counts Xend and Yend as inside.
        const Rect area =
            Rect::at(object.box.origin(), {object.box.width + 1, object.box.height + 1}).intersect(owners.bounds());
        std::uint32_t other = 0;
        for (int y = area.y; y < area.bottom() && other == 0; ++y)
            for (int x = area.x; x < area.right(); ++x)
                other = std::max(other, owners.at(x, y));
        if (other != 0)
            source.warn(screen[i].at,
                        format_text("this touch area overlaps that of {}, so one touch can fire both",
                                    describe(screen[other - 1])),
                        "leave at least one pixel between them");
        owners.fill(area, static_cast<std::uint32_t>(i + 1));
    }
}

void check_shared_ids(Source& source, const std::vector<PlacedScreen>& screens) {
    std::map<display::ObjectId, std::pair<std::size_t, Offset>> first_use; // the screen, and where it is written
    for (std::size_t s = 0; s < screens.size(); ++s) {
        for (const Placed& placed : screens[s]) {
            const display::Object& object = placed.linkable.object;
            if (!is_touchable(object.type))
                continue;
            const auto [screen, written] = first_use.try_emplace(object.id, s, placed.item->written_at).first->second;
            if (screen != s && written != placed.item->written_at)
                source.warn(
                    placed.at,
                    format_text(
                        "id {} can also be touched on screen {}, and events do not say which screen they came from",
                        number_of(object.id), screen),
                    "give each its own id");
        }
    }
}

void check_reachable(Source& source, const Layout& layout, const std::vector<PlacedScreen>& screens) {
    std::vector<bool> reached(screens.size());
    std::vector<std::size_t> open{0};
    while (!open.empty()) {
        const std::size_t s = open.back();
        open.pop_back();
        if (s >= screens.size() || reached[s])
            continue;
        reached[s] = true;
        for (const Placed& placed : screens[s])
            if (placed.linkable.object.type == ObjectType::screenbutton && !placed.linkable.object.data.empty())
                open.push_back(placed.linkable.object.data[0]);
    }
    for (std::size_t s = 0; s < screens.size(); ++s) {
        const Page& page = layout.screens[s];
        const std::string name = layout.describe_screen(s);
        if (!reached[s])
            source.warn(page.at, format_text("screen {} is unreachable from the first screen", name),
                        format_text(R"(add a screenbutton with "target": {})", name));
    }
}

} // namespace

void check_touches(Source& source, const Layout& layout, const std::vector<PlacedScreen>& screens) {
    const bool all_placed = source.count(Severity::error) == 0; // or the way there may be among the missing
    for (const PlacedScreen& screen : screens)
        check_overlaps(source, screen);
    check_shared_ids(source, screens);
    if (all_placed)
        check_reachable(source, layout, screens);
}

} // namespace idisp::layout
