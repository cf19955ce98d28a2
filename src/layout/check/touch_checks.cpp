#include "idisp/layout/check/checks.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {
namespace {

std::string describe(const Placed& placed) {
    const Rect box = placed.object().box;
    if (!placed.item->name.empty())
        return format_text("the {} {}", placed.item->type->name, quote(placed.item->name));
    return format_text("the {} at {},{}", placed.item->type->name, box.x, box.y);
}

Rect touch_area(const Placed& placed) {
    const intelligent::Object& object = placed.object();
    if (!is_touchable(object.type))
        return {};
    return {object.box.x, object.box.y, object.box.width + 1, object.box.height + 1}; // Xend and Yend count as inside
}

/// Calls `found` for each object whose area overlaps that of an earlier one. It marks who owns each pixel, so that the
/// work grows with the objects and not with their pairs.
void find_overlaps(Source& source, const PlacedScreen& screen, const std::function<Rect(const Placed&)>& area_of,
                   const std::function<void(const Placed& later, const Placed& earlier)>& found) {
    Raster<std::uint32_t> owners; // counted from 1
    for (std::size_t i = 0; i < screen.size(); ++i) {
        if (source.count(Severity::warning) > 10 * Source::most_kept)
            return source.stop_counting();
        const Rect area = area_of(screen[i]).intersect(intelligent::screen_area);
        if (area.empty())
            continue;
        if (owners.size().area() == 0)
            owners = Raster<std::uint32_t>(intelligent::screen_area.size());
        std::uint32_t other = 0;
        for (int y = area.y; y < area.bottom() && other == 0; ++y)
            for (int x = area.x; x < area.right(); ++x)
                other = std::max(other, owners.at(x, y));
        if (other != 0)
            found(screen[i], screen[other - 1]);
        owners.fill(area, static_cast<std::uint32_t>(i + 1));
    }
}

void check_overlaps(Source& source, const PlacedScreen& screen) {
    find_overlaps(source, screen, touch_area, [&](const Placed& later, const Placed& earlier) {
        source.warn(later.at,
                    format_text("this touch area overlaps that of {}, so one touch can fire both", describe(earlier)),
                    "leave at least one pixel between them");
    });
    find_overlaps(source, screen, &Placed::live_area, [&](const Placed& later, const Placed& earlier) {
        source.warn(later.at,
                    format_text("this {} overlaps {}, so each text damages the other's", later.item->type->name,
                                describe(earlier)),
                    R"(move it, or lower "chars")");
    });
}

/// Why two objects on different screens should not have the same id. No value if they may.
std::optional<Finding> id_clash(const Symbol& later, const Symbol& first, bool is_same_object,
                                const SymbolTable& symbols) {
    const int id = number_of(later.id);
    const std::string screen = symbols.describe_screen(first.screen);
    const std::string hint = R"(leave "id" out, or give each its own)";
    if (later.variant == first.variant && (later.has_name() || is_same_object))
        return std::nullopt;
    if (is_touchable(later.sent_as))
        return Finding{
            format_text("id {} can also be touched on screen {}, and events do not say which screen they came from", id,
                        first.screen),
            "give each its own id"};
    if (later.form != first.form)
        return Finding{format_text("id {} is {} here, and {} on screen {}; a text for one is wrong for the other", id,
                                   later.form, first.form, screen),
                       hint};
    if (later.has_name() && first.has_name())
        return Finding{
            format_text("id {} has another name on screen {}, so each can show the other's texts", id, screen), hint};
    return std::nullopt;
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

void check_shared_ids(Source& source, const Layout& layout, const SymbolTable& symbols) {
    using Use = std::pair<const Symbol*, const Item*>;
    std::map<std::pair<intelligent::ObjectId, bool>, std::vector<Use>> uses; // by id, and whether they take texts
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        for (std::size_t i = 0; i < layout.screens[s].items.size(); ++i) {
            const Item& item = layout.screens[s].items[i];
            const Symbol& symbol = symbols.screens()[s].objects[i];
            if (item.broken || (!symbol.shape && !symbol.takes_touches))
                continue;
            std::vector<Use>& earlier = uses[{symbol.id, symbol.shape != nullptr}];
            for (const auto& [other, other_item] : earlier) {
                const auto clash = id_clash(symbol, *other, item.written_at == other_item->written_at, symbols);
                if (clash && other->screen != s) {
                    source.warn(item.at, clash->message, clash->hint);
                    break;
                }
            }
            if (earlier.empty() || earlier.back().first->screen != s)
                earlier.emplace_back(&symbol, &item);
        }
    }
}

void check_touches(const Draft& draft) {
    const bool all_placed = draft.source.count(Severity::error) == 0; // or the way there may be among the missing
    for (const PlacedScreen& screen : draft.screens)
        check_overlaps(draft.source, screen);
    if (all_placed)
        check_reachable(draft.source, draft.layout, draft.screens);
}

} // namespace idisp::layout
