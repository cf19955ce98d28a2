#include "idisp/layout/types/blocks.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/text/font.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace idisp::layout {

namespace {

int largest_scale_for(Size box) {
    return std::min(255, box.height / Font::cell.height);
}

Blocks blocks_at(int scale, Size box) {
    return {.scale = scale,
            .count = {box.width / (Font::cell.width * scale), box.height / (Font::cell.height * scale)}};
}

/// One bit for each pixel of a character's cell.
using CellMask = std::bitset<Font::cell.area()>;

CellMask mask_of(const std::function<bool(int x, int y)>& is_set) {
    CellMask mask;
    for (int y = 0; y < Font::cell.height; ++y)
        for (int x = 0; x < Font::cell.width; ++x)
            mask = mask << 1 | CellMask(is_set(x, y) ? 1 : 0);
    return mask;
}

/// The block character that differs from it in the fewest pixels.
char nearest_block(CellMask shape) {
    static const auto candidates = [] {
        std::vector<std::pair<char, CellMask>> all;
        for (const char character : {' ', block::full, block::lower, block::upper, block::left, block::right})
            all.emplace_back(character,
                             mask_of([&](int x, int y) { return Font::built_in().inked(low_byte(character), x, y); }));
        return all;
    }();
    const auto is_nearer = [&](const auto& first, const auto& second) {
        return (first.second ^ shape).count() < (second.second ^ shape).count();
    };
    return std::min_element(candidates.begin(), candidates.end(), is_nearer)->first;
}

} // namespace

Blocks Blocks::fitting(Size box) {
    Blocks best;
    for (int scale = 1; scale <= largest_scale_for(box); ++scale) {
        const Blocks other = blocks_at(scale, box);
        if (other.fit_a_message() && other.pixels().area() > best.pixels().area())
            best = other;
    }
    return best;
}

Blocks Blocks::finest(Size box) {
    for (int scale = 1; scale <= largest_scale_for(box); ++scale)
        if (blocks_at(scale, box).fit_a_message())
            return blocks_at(scale, box);
    return {};
}

/// Finer blocks give more levels but fewer columns. A gap between a fifth and all of a column's width looks right.
Blocks Blocks::columns(Size box) {
    Blocks best = fitting(box);
    double best_score = 0;
    for (int scale = 1; scale <= largest_scale_for(box); ++scale) {
        Blocks other = blocks_at(scale, box);
        const int column_width = Font::cell.width * scale;
        for (other.gap = scale; other.gap <= std::min(255, column_width); ++other.gap) {
            other.count.width = box.width / (column_width + other.gap);
            const double covered = static_cast<double>(other.pixels().area()) / static_cast<double>(box.area());
            const double score = static_cast<double>(other.count.area()) * std::pow(covered, 4);
            if (other.fit_a_message() && score > best_score) {
                best_score = score;
                best = other;
            }
        }
    }
    return best;
}

bool Blocks::fit_a_message() const {
    constexpr std::size_t longest_text = intelligent::max_text_message - std::string_view("s65535 \r").size();
    const std::int64_t line_breaks = count.height - 1;
    return count.area() + line_breaks <= std::int64_t{longest_text};
}

Size Blocks::pixels() const {
    return {count.width * (Font::cell.width * scale + gap), count.height * Font::cell.height * scale};
}

/// An odd number, as the left and the right part of a block differ in width.
int Blocks::disc_columns() const {
    return (count.height * Font::cell.height / Font::cell.width) | 1;
}

Bytes Blocks::disc(int first_column) const {
    const double radius = count.height * Font::cell.height / 2.0;
    const double middle = (first_column + disc_columns() / 2.0) * Font::cell.width + 0.25;
    Words lines;
    for (int row = 0; row < count.height; ++row) {
        std::string& line = lines.emplace_back();
        for (int column = 0; column < count.width; ++column) {
            line += nearest_block(mask_of([&](int x, int y) {
                const double across = column * Font::cell.width + x + 0.5 - middle;
                const double down = row * Font::cell.height + y + 0.5 - radius;
                return std::hypot(across, down) <= radius - 0.25;
            }));
        }
    }
    return to_bytes(join(lines, "\n"));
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
    data.style = {.scale = scale, .hspacing = gap, .vspacing = 0, .color = to_rgb565(color)};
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

double number_for(const LiveText& live, Range range) {
    if (panel::means_no_value(live.text))
        return range.min;
    const panel::Value value{live.name, std::string(live.text)};
    const Measurement number = panel::number_in(value);
    if (number.without_prefix >= range.lowest() && number.without_prefix <= range.highest())
        throw panel::has_two_meanings(value, number.value, number.without_prefix.value_or(0));
    return number.value;
}

bool is_whole(const LabelView& view) {
    return view.characters.find(LabelView::unreadable) == std::string::npos;
}

} // namespace idisp::layout
