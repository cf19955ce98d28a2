#include "idisp/layout/types/bar.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/align.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/targets.hpp"

namespace idisp::layout {

ItemType Bar::type() {
    const Keys keys{
        Key::color("color", "The colour of the filled part. Default: blue."),
        Key::color("background", "The colour of the empty part. Default: silver."),
        Key::of(ValueKind::number, "min", "The number at which it is empty. Default: 0."),
        Key::of(ValueKind::number, "max", "The number at which it is full. Default: 100."),
        Key::of(ValueKind::number, "sample", "A number for previews."),
    };
    return {.name = "bar", .sent_as = ObjectType::interactivelabel, .keys = keys, .required = {"width", "height"}};
}

Bar Bar::read(KeyReader& keys) {
    Bar bar;
    bar.range = keys.range().value_or(Range());
    bar.color = keys.color("color").value_or(default_face_color);
    bar.background = keys.background().value_or(parse_color("silver"));
    bar.sample = keys.fields().number("sample");
    return bar;
}

void Bar::describe(const Item& item, const display::Firmware& /*firmware*/, Target& target) const {
    const auto shape = std::make_shared<BarShape>(item.box({}).size(), range);
    target.shape = shape;
    target.form = format_text("a bar of {} blocks from {} to {}", to_text(shape->blocks()), range.min, range.max);
    if (sample && !item.broken)
        target.sample = target.shape->characters_for({.text = format_text("{}", *sample)});
}

void Bar::place(const Item& item, ScreenBuilder& screen) const {
    const Rect box = item.box({});
    const BarShape shape(box.size(), range);
    if (shape.pixels().area() == 0)
        return screen.source().error(
            item.at, format_text("a bar cannot be {}", to_text(box.size())),
            "it is made of blocks of 5x8 pixels: make it at least that large, and no larger than the screen");
    if (shape.pixels() != box.size())
        screen.source().report(
            Severity::note, item.at,
            format_text("this bar's blocks fill {} of its {}", to_text(shape.pixels()), to_text(box.size())),
            "to fill it all, make the height a multiple of 8 and the width one of 5 x height / 8");
    screen.warn_if_off_screen(item, box);
    display::LabelData blocks;
    blocks.style = {.scale = shape.scale(), .hspacing = 0, .vspacing = 0, .color = to_rgb565(color)};
    blocks.background = to_rgb565(background);
    const Rect area = aligned(shape.pixels(), box, Align::start, Align::middle);
    if (Placed* placed = screen.add(item, ObjectType::interactivelabel, area, blocks))
        placed->live_area = area;
    screen.add_rectangle(item, box, to_rgb565(background)); // it shows until the first value
}

} // namespace idisp::layout
