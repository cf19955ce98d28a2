#include "idisp/layout/types/blocks.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/text/font.hpp"

namespace idisp::layout {

Blocks Blocks::fitting(Size box) {
    constexpr auto longest_text =
        static_cast<int>(intelligent::max_text_message - std::string_view("s65535 \r").size());
    constexpr int largest_scale = 255;
    Blocks best;
    for (int scale = 1; scale <= std::min(largest_scale, box.height / Font::cell.height); ++scale) {
        const Blocks other{.scale = scale,
                           .count = {box.width / (Font::cell.width * scale), box.height / (Font::cell.height * scale)}};
        const int characters = (other.count.width + 1) * other.count.height - 1;
        if (characters <= longest_text && other.pixels().area() > best.pixels().area())
            best = other;
    }
    return best;
}

Size Blocks::pixels() const {
    return {count.width * Font::cell.width * scale, count.height * Font::cell.height * scale};
}

Bytes Blocks::drawing(const std::function<bool(int column, int half_row)>& is_set) const {
    constexpr std::array<char, 4> by_halves{' ', block::lower, block::upper, block::full};
    Words lines;
    for (int row = 0; row < count.height; ++row) {
        std::string& line = lines.emplace_back();
        for (int column = 0; column < count.width; ++column)
            line += by_halves.at((is_set(column, 2 * row) ? 2U : 0U) + (is_set(column, 2 * row + 1) ? 1U : 0U));
    }
    return to_bytes(join(lines, "\n"));
}

intelligent::LabelData Blocks::colored(Rgba color, std::optional<Rgba> background) const {
    intelligent::LabelData data;
    data.style = {.scale = scale, .hspacing = 0, .vspacing = 0, .color = to_rgb565(color)};
    if (background)
        data.background = to_rgb565(*background);
    return data;
}

std::vector<HeaderConstant> Blocks::constants() const {
    return {{.prefix = "CHARS", .value = count.width}, {.prefix = "LINES", .value = count.height}};
}

std::optional<Rect> Blocks::area_in(Rect box, Align align, const Item& item, ScreenBuilder& screen) const {
    if (pixels().area() == 0) {
        screen.source().error(
            item.at, format_text("a {} cannot be {}", item.type->name, to_text(item.box(box.size()).size())),
            "it is made of blocks of 5x8 pixels: make it at least that large, and no larger than the screen");
        return std::nullopt;
    }
    return aligned(pixels(), box, align, Align::middle);
}

void Blocks::note_if_smaller(Rect box, const Item& item, ScreenBuilder& screen) const {
    if (pixels() == box.size())
        return;
    screen.source().report(Severity::note, item.at,
                           format_text("this {}'s blocks fill {} of its {}, and the rest stays empty", item.type->name,
                                       to_text(pixels()), to_text(box.size())),
                           "make it " + to_text(pixels()));
}

double number_for(const LiveText& live, Range range, std::string_view kind) {
    if (panel::means_no_value(live.text))
        return range.min;
    const auto is_in_range = [&](double value) { return value >= range.lowest() && value <= range.highest(); };
    const std::optional<panel::Number> number = panel::read_number(live.text, is_in_range);
    if (!number)
        throw bad_input(format_text("{} is a {}, and {} is not a number", quote(live.name), kind, quote(live.text)),
                        "send a number, such as 57 or 0.5");
    panel::warn_of_guess(*number, {live.name, std::string(live.text)}, live.warn);
    return number->value;
}

bool is_whole(const LabelView& view) {
    return view.characters.find(LabelView::unreadable) == std::string::npos;
}

} // namespace idisp::layout
