#include "idisp/layout/live_text.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/measurement.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/display/stream.hpp"
#include "idisp/text/font.hpp"

#include <cmath>

namespace idisp::layout {
namespace {

constexpr char full_block = '\xDB';
constexpr char left_of_block = '\xDD'; // three of a cell's five columns

/// Of two readings, a bar takes the one that its range has room for, and warns unless that settles it.
double number_for_bar(std::string_view text, Range range, const std::string& name, const TextWarning& warn) {
    using Doubt = Measurement::Doubt;
    const std::optional<Measurement> read = read_measurement(text);
    if (!read)
        throw bad_input(format_text("{} is a bar, and {} is not a number", quote(name), quote(text)),
                        "send a number, such as 57 or 0.5");
    if (read->doubt == Doubt::none)
        return read->value;
    const auto is_in_range = [&](double value) {
        return value >= std::min(range.min, range.max) && value <= std::max(range.min, range.max);
    };
    const bool larger_fits = is_in_range(read->larger_value);
    const bool is_thousands = read->doubt == Doubt::letter && trim(text).ends_with('k');
    if (is_thousands && (larger_fits || !is_in_range(read->value)))
        return read->larger_value;
    if (read->doubt == Doubt::unit_prefix && (!larger_fits || read->value == 0))
        return read->value;
    const bool takes_larger = is_thousands || (larger_fits && read->doubt != Doubt::unit_prefix);
    const double taken = takes_larger ? read->larger_value : read->value;
    warn("number " + name, format_text("{} may mean {:g} or {:g}, and {} shows {:g}; send a plain number", quote(text),
                                       read->value, read->larger_value, quote(name), taken));
    return taken;
}

Bytes bar_characters(const Item& bar, std::string_view text, const std::string& name, const TextWarning& warn) {
    const Size cells = BarShape::of(bar.box({}).size()).cells;
    const Range range = bar.range.value_or(Range());
    const double value = trim(text).empty() ? range.min : number_for_bar(text, range, name, warn);
    const double share = (value - range.min) / (range.max - range.min);
    const double filled = std::clamp(share, 0.0, 1.0) * cells.width;
    const auto whole = static_cast<std::size_t>(filled + 0.2);
    std::string line(whole, full_block);
    line.append(filled - static_cast<double>(whole) >= 0.3 ? 1 : 0, left_of_block);
    line.resize(static_cast<std::size_t>(cells.width), ' ');
    return to_bytes(join(Words(static_cast<std::size_t>(cells.height), line), "\n"));
}

/// Pads each line to at most `room` characters.
Bytes fitted_lines(const Item& label, ByteView text, int room) {
    const auto width = static_cast<std::size_t>(std::min(label.chars.value_or(0), room));
    Words lines = split(as_text(text), '\n');
    for (std::string& line : lines) {
        if (line.size() >= width && (label.overflow == Overflow::spill || !label.chars))
            continue;
        line.insert(0,
                    static_cast<std::size_t>(
                        offset_for(label.align.value_or(Align::start), static_cast<int>(width) - count_of(line))),
                    ' ');
        line.resize(width, ' ');
    }
    return to_bytes(join(lines, "\n"));
}

} // namespace

BarShape BarShape::of(Size box) {
    constexpr auto longest_text = static_cast<int>(display::max_text_message - std::string_view("s65535 \r").size());
    BarShape best;
    for (int scale = 1; scale <= std::min(255, box.height / Font::cell.height); ++scale) {
        const BarShape shape{scale, {box.width / (Font::cell.width * scale), box.height / (Font::cell.height * scale)}};
        if ((shape.cells.width + 1) * shape.cells.height - 1 <= longest_text &&
            shape.pixels().area() > best.pixels().area())
            best = shape;
    }
    return best;
}

Size BarShape::pixels() const {
    return {cells.width * Font::cell.width * scale, cells.height * Font::cell.height * scale};
}

Bytes live_characters(const LiveTarget& target, const std::string& name, std::string_view text,
                      const TextWarning& warn) {
    const Item* item = target.item;
    if (item != nullptr && item->type == ItemType::bar)
        return bar_characters(*item, text, name, warn);
    const std::string plain = with_look_alikes(text);
    Bytes characters = to_cp437(plain);
    std::replace(characters.begin(), characters.end(), std::uint8_t{0xFF}, std::uint8_t{' '}); // the no-break space
    if (plain != compose(text))
        warn("look-alikes",
             format_text("the display lacks some characters, so {} is shown as {}", quote(text), quote(plain)));
    if (target.row && contains(text, "\n"))
        throw bad_input(format_text("{} is one row, and the text has several lines", quote(name)),
                        "send each line to its own row");

    const int row = target.row.value_or(0);
    const int room = static_cast<int>(display::max_text_message - display::encode_text(target.id, {}).size()) - row;
    if (item != nullptr && item->chars && item->overflow == Overflow::spill &&
        measure(characters, display::TextStyle{1, 0}).width > *item->chars * Font::cell.width)
        warn("long " + name,
             format_text(R"({} is longer than the {} of {}; raise "chars", or set "overflow": "cut")", quote(text),
                         counted(static_cast<std::size_t>(*item->chars), "character"), quote(name)));
    if (item == nullptr || item->overflow == Overflow::spill) // refused as it was given, before padding blurs the cause
        display::encode_text(target.id, characters);
    return item != nullptr ? fitted_lines(*item, characters, room) : characters;
}

std::string readable_text(const LiveTarget& target, ByteView characters) {
    Words lines = split(as_text(characters), '\n');
    if (target.item != nullptr && target.item->type == ItemType::bar && !characters.empty()) {
        const Range range = target.item->range.value_or(Range());
        const double blocks = static_cast<double>(std::count(lines[0].begin(), lines[0].end(), full_block)) +
                              (contains(lines[0], {&left_of_block, 1}) ? 0.55 : 0);
        return format_text("{:.4g}",
                           range.min + (range.max - range.min) * blocks /
                                           std::max(1, BarShape::of(target.item->box({}).size()).cells.width));
    }
    if (target.row)
        lines = {*target.row < count_of(lines) ? lines[static_cast<std::size_t>(*target.row)] : ""};
    for (std::string& line : lines)
        line = from_cp437(as_bytes(trim(line)));
    while (!lines.empty() && lines.back().empty())
        lines.pop_back();
    return join(lines, "\n");
}

Bytes sample_characters(const Item& item) {
    if (item.text.empty())
        return {};
    return item.type == ItemType::bar
               ? bar_characters(item, as_text(item.text), item.name, [](const std::string&, const std::string&) {})
               : fitted_lines(item, item.text, display::max_text_message);
}

} // namespace idisp::layout
