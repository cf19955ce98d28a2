// The part of the placer for texts in the built-in font, and for bars, which are made of its characters.
#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/placer.hpp"
#include "idisp/layout/types/bar.hpp"

namespace idisp::layout {
namespace {

display::LabelData style_of(const Item& item) {
    display::LabelData label{{item.scale, item.hspacing, item.vspacing, to_rgb565(item.color.value_or(black))}, {}, {}};
    if (item.background)
        label.background = to_rgb565(*item.background);
    return label;
}

} // namespace

Size ink_size(ByteView text, const display::TextStyle& style) {
    const Size size = measure(text, style);
    return {std::max(0, size.width - style.hspacing), size.height};
}

void Placer::place_label(const Item& item) {
    display::LabelData label = style_of(item);
    label.text = item.text;
    const Size ink = ink_size(item.text, label.style);
    const Rect box = item.box(measure(item.text, label.style));
    warn_unless_text_fits(source_, item.text_at, {.key = "scale", .value = item.scale}, [&](int scale) {
        display::TextStyle style = label.style;
        style.scale = scale;
        const Size needed = ink_size(item.text, style);
        const Rect block =
            aligned(needed, item.box(needed), item.align.value_or(Align::start), item.valign.value_or(Align::start));
        return label_flaw(item, item.box(needed), needed, built_in_ink(block.origin(), item.text, style));
    });
    if (item.align > Align::start || item.valign > Align::start)
        add_aligned_lines(item, item.box(ink), std::move(label));
    else
        add(item, ObjectType::label, box, encode_data(label, firmware_));
}

/// The display starts all lines of a label at one x, so a line that starts elsewhere is a label of its own.
void Placer::add_aligned_lines(const Item& item, Rect box, display::LabelData label) {
    const Align align = item.align.value_or(Align::start);
    const Words lines =
        align == Align::start ? Words{std::string(as_text(item.text))} : split(as_text(item.text), '\n');
    int y =
        box.y + offset_for(item.valign.value_or(Align::start), box.height - ink_size(item.text, label.style).height);
    for (const std::string& line : lines) {
        label.text = to_bytes(line);
        const Size ink = ink_size(label.text, label.style);
        if (!line.empty())
            add(item, ObjectType::label,
                Rect::at({box.x + offset_for(align, box.width - ink.width), y}, measure(label.text, label.style)),
                encode_data(label, firmware_));
        y += ink.height + item.vspacing;
    }
}

void Placer::place_live_label(const Item& item) {
    const display::LabelData label = style_of(item);
    if (!item.background)
        source_.warn(item.at, "this interactivelabel has no background, so each text is drawn over the last",
                     R"(add "background", and "chars" to pad shorter texts)");
    Size room = measure(item.text, label.style);
    const int character_width = measure(Bytes{' '}, label.style).width;
    const int padded = item.chars.value_or(1) * character_width;
    if (item.chars && room.width > padded && item.overflow == Overflow::spill)
        source_.warn(
            item.text_at,
            format_text("the sample is longer than {}", counted(static_cast<std::size_t>(*item.chars), "character")),
            R"(raise "chars")");
    room.width = item.chars ? padded : std::max(padded, room.width);
    if (!item.rows.empty()) {
        const int height = measure(Bytes(item.rows.size() - 1, '\n'), label.style).height;
        if (room.height > height)
            source_.warn(item.text_at,
                         format_text("the sample has more lines than the {}", counted(item.rows.size(), "row")),
                         "give one text for each row");
        room.height = height;
    }
    Rect box = item.box(room);
    warn_unless_text_fits(source_, item.text_at, {.key = "scale", .value = item.scale}, [&](int scale) {
        const int columns = room.width / character_width;
        const int lines = (room.height + item.vspacing) / (Font::cell.height * item.scale + item.vspacing);
        const Size needed{columns * (Font::cell.width * scale + item.hspacing) - item.hspacing,
                          lines * (Font::cell.height * scale + item.vspacing) - item.vspacing};
        return label_flaw(item, item.box(needed), needed, {});
    });
    if (item.align > Align::start && box.width >= room.width + character_width)
        source_.report(
            Severity::note, item.at,
            format_text(R"("align" places a live text within its "chars", which fill only {} of its "width" of {})",
                        room.width, box.width),
            format_text(R"(make "chars" {}, or move it {} pixels to the right)", box.width / character_width,
                        offset_for(item.align.value_or(Align::start), box.width - room.width)));
    if (item.valign > Align::start)
        box = aligned({box.width, room.height}, box, Align::start, item.valign.value_or(Align::start));
    const Rect gaps = Rect::at(box.origin(), {room.width, room.height + item.vspacing}).intersect(display::screen_area);
    if (!item.rows.empty() && label.background && item.hspacing > 0 && item.vspacing > 0 && !gaps.empty() &&
        flat_color(beneath().crop(gaps)) != label.background)
        source_.report(Severity::note, item.at,
                       "this will show stripes: the display fills the gap after each character down to the next row, "
                       "also below the last",
                       R"(make "background" the colour that lies beneath all of that, or "hspacing" 0)");
    add(item, ObjectType::interactivelabel, box, encode_data(label, firmware_));
}

std::optional<TextFlaw> Placer::label_flaw(const Item& item, Rect box, Size needed, Rect ink) const {
    if (needed.width > box.width || needed.height > box.height)
        return overflow(needed, box.size(), "box", needed);
    const Rect used = item.width || item.height ? box : Rect::at(item.origin, needed);
    if (!display::screen_area.contains(used))
        return TextFlaw{.message = off_screen_message(item, used), .remedy = "move it or make it smaller"};
    return cut_by_screen_edge(ink, firmware_);
}

void Placer::place_bar(const Item& item) {
    const Rect box = item.box({});
    const BarShape shape(box.size(), {});
    if (shape.pixels().area() == 0)
        return source_.error(
            item.at, format_text("a bar cannot be {}", to_text(box.size())),
            "it is made of blocks of 5x8 pixels: make it at least that large, and no larger than the screen");
    if (shape.pixels() != box.size())
        source_.report(Severity::note, item.at,
                       format_text("this bar's blocks fill {} of its {}", to_text(shape.pixels()), to_text(box.size())),
                       "to fill it all, make the height a multiple of 8 and the width one of 5 x height / 8");
    warn_if_off_screen(item, box);
    const Rgb565 empty = to_rgb565(item.background.value_or(parse_color("silver")));
    const display::LabelData blocks{
        {shape.scale(), 0, 0, to_rgb565(item.color.value_or(default_face_color))}, empty, {}};
    add(item, ObjectType::interactivelabel, aligned(shape.pixels(), box, Align::start, Align::middle),
        encode_data(blocks, firmware_));
    add(item, ObjectType::rectangle, box,
        encode_data(display::RectangleData{empty}, firmware_)); // until the first value
}

} // namespace idisp::layout
