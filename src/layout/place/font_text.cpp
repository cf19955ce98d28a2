#include "idisp/layout/place/font_text.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {

Point FontText::start_of(std::size_t line) const {
    const text::Paragraphs::Line& shaped = paragraphs.lines()[line];
    const Align natural = shaped.right_to_left ? Align::end : Align::start;
    return {block.x + offset_for(align.value_or(natural), block.width - shaped.width), block.y};
}

Rect FontText::ink() const {
    Rect all;
    for (std::size_t line = 0; line < paragraphs.lines().size(); ++line)
        all = all.unite(paragraphs.ink(line, start_of(line)));
    return all;
}

Patch FontText::drawn_on(const Bitmap& beneath, Rect allowed, Rgba color) const {
    constexpr int faint_edge = 2; // which `ink` leaves out
    const Rect core = ink().unite(block);
    const Rect area =
        Rect{core.x - faint_edge, core.y - faint_edge, core.width + 2 * faint_edge, core.height + 2 * faint_edge}
            .intersect(intelligent::screen_area);
    Image canvas(area.size());
    for (std::size_t line = 0; line < paragraphs.lines().size(); ++line) {
        const Point start = start_of(line);
        paragraphs.draw(canvas, line, {start.x - area.x, start.y - area.y}, color);
    }
    const Rect used = canvas.bounds_without({});
    return blend(canvas.crop(used), {area.x + used.x, area.y + used.y}, beneath, allowed);
}

std::optional<TextFlaw> FontText::cut_word(std::string_view owner, int margin) const {
    if (paragraphs.cut_word().empty())
        return std::nullopt;
    return TextFlaw{.message = format_text("{} is wider than a line, and is cut in two", quote(paragraphs.cut_word())),
                    .remedy = format_text("make the {} {} wide, or mark where the word may break with \\u00AD", owner,
                                          paragraphs.cut_word_width() + margin)};
}

} // namespace idisp::layout
