#include "idisp/layout/place/text_fit.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/text/font.hpp"

namespace idisp::layout {
namespace {

std::vector<int> smaller_sizes(const TextSize& size) {
    std::vector<int> sizes;
    for (int other = size.least; other < size.value; ++other)
        if (size.only.empty() || std::binary_search(size.only.begin(), size.only.end(), other))
            sizes.push_back(other);
    return sizes;
}

} // namespace

void warn_unless_text_fits(Source& source, Offset at, const TextSize& size,
                           const std::function<std::optional<TextFlaw>(int size)>& flaw_at) {
    const std::optional<TextFlaw> flaw = flaw_at(size.value);
    if (!flaw)
        return;
    std::string hint = flaw->remedy;
    const bool will_be_shown = source.count(Severity::warning) < Source::most_kept;
    const std::vector<int> smaller = will_be_shown ? smaller_sizes(size) : std::vector<int>();
    const auto fits = [&](int other) { return !flaw_at(other); };
    if (!smaller.empty() && fits(smaller.front())) {
        const int largest = *std::prev(std::partition_point(smaller.begin() + 1, smaller.end(), fits));
        hint = format_text(R"("{}": {} fits; or {})", size.key, largest, hint);
    }
    source.warn(at, flaw->message, hint);
}

TextFlaw overflow(Size needed, Size box, std::string_view owner, Size enough) {
    const Size larger{std::max(box.width, enough.width), std::max(box.height, enough.height)};
    return {.message =
                format_text("the text needs {} pixels and overflows its {} {}", to_text(needed), to_text(box), owner),
            .remedy = format_text("make the {} {}", owner, to_text(larger))};
}

std::optional<TextFlaw> cut_by_screen_edge(Rect ink, const intelligent::Firmware& firmware) {
    const Rect area = firmware.bitmap_area();
    if (ink.empty() || area.contains(ink))
        return std::nullopt;
    struct Edge {
        int lost;
        std::string_view name;
        std::string_view way_back;
    };
    const std::array<Edge, 4> edges{{{area.y - ink.y, "top", "down"},
                                     {ink.bottom() - area.bottom(), "bottom", "up"},
                                     {area.x - ink.x, "left", "to the right"},
                                     {ink.right() - area.right(), "right", "to the left"}}};
    Words cuts;
    Words moves;
    for (const Edge& edge : edges) {
        if (edge.lost <= 0)
            continue;
        const std::string pixels = counted(static_cast<std::size_t>(edge.lost), "pixel");
        cuts.push_back(format_text("{} at the {}", pixels, edge.name));
        moves.push_back(format_text("{} {}", pixels, edge.way_back));
    }
    const bool moving_helps = ink.width <= area.width && ink.height <= area.height;
    return TextFlaw{.message = format_text("the screen's edge cuts off this text: {}", join(cuts, " and ")),
                    .remedy = moving_helps ? "move it " + join(moves, " and ") : "shorten it, or break its lines"};
}

Size ink_size(ByteView text, const intelligent::TextStyle& style) {
    const Size size = measure(text, style);
    return {std::max(0, size.width - style.hspacing), size.height};
}

Rect built_in_ink(Point origin, ByteView text, const intelligent::TextStyle& style) {
    Rect ink;
    Point cursor = origin;
    for (const std::uint8_t code : text) {
        if (code == '\n')
            cursor.y += Font::cell.height * style.scale + style.vspacing;
        if (code == '\n' || code == '\r') {
            cursor.x = origin.x;
            continue;
        }
        for (int y = 0; y < Font::cell.height; ++y)
            for (int x = 0; x < Font::cell.width; ++x)
                if (Font::built_in().inked(code, x, y))
                    ink = ink.unite({cursor.x + x * style.scale, cursor.y + y * style.scale, style.scale, style.scale});
        cursor.x += Font::cell.width * style.scale + style.hspacing;
    }
    return ink;
}

} // namespace idisp::layout
