#include "idisp/layout/types/bar.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/align.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {

namespace {

/// Only a theme gives a bar a size.
Size usual_size(BarDirection direction) {
    return direction == BarDirection::up ? Size{30, 128} : Size{200, 16};
}

} // namespace

Bar Bar::read(KeyReader& keys, const Words& look_keys) {
    Bar bar;
    bar.range = keys.range().value_or(Range());
    bar.limits = {bar.range.lowest(), bar.range.highest()};
    bar.color = keys.color("color").value_or(keys.theme().accent);
    bar.background = keys.background().value_or(keys.theme().bar_track);
    if (const std::optional<double> sample = keys.fields().number("sample"))
        bar.sample = format_text("{}", *sample);
    bar.direction = keys.choice<BarDirection>("direction").value_or(BarDirection::right);
    bar.looks = Looks::read(keys, look_keys);
    return bar;
}

void Bar::place(const Item& item, ScreenBuilder& screen) const {
    Rect box = item.box(usual_size(direction));
    const Blocks blocks = Blocks::fitting(box.size());
    const std::optional<Rect> area = blocks.area_in(box, Align::start, item, screen);
    if (!area)
        return;
    if (screen.theme().is_chosen() && !item.size_is_own) // so that it looks full when it is
        box = *area;
    if (area->size() != box.size())
        screen.source().report(Severity::note, item.at,
                               format_text("this bar's blocks fill {} of its {}, and the rest stays empty",
                                           to_text(area->size()), to_text(box.size())),
                               "make it " + to_text(area->size()));
    screen.warn_if_off_screen(item, box);

    std::vector<intelligent::LabelData> labels{blocks.colored(color, background)};
    for (const Look& look : looks.further)
        labels.push_back(blocks.colored(look.color.value_or(color), look.background.value_or(background)));
    screen.add_live_labels(item, *area, *area, labels);
    screen.add_rectangle(item, box, to_rgb565(background)); // it shows until the first value
}

void Bar::describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const {
    const Blocks blocks = Blocks::fitting(item.box(usual_size(direction)).size());
    symbol.shape = std::make_shared<BarShape>(blocks, range, direction, looks);
    symbol.form = format_text("{} bar of {} blocks from {} to {}{}", direction == BarDirection::up ? "an upright" : "a",
                              to_text(blocks.count), range.min, range.max, looks.in_words());
}

ItemType bar_type() {
    const Keys keys{
        Key::color("color", "The colour of the filled part. Default: blue."),
        Key::color("background", "The colour of the empty part. Default: silver."),
        Key::of(ValueKind::number, "min", "The number at which it is empty. Default: 0."),
        Key::of(ValueKind::number, "max", "The number at which it is full. Default: 100."),
        Key::of(ValueKind::number, "sample", "A number for previews."),
        Key::choice("direction", {"right", "up"}, "Which way it fills. Default: right."),
        Looks::thresholds_key(),
    };
    return read_as<Bar>({.name = "bar",
                         .sent_as = ObjectType::interactivelabel,
                         .keys = keys + live_keys() + panel::scale_keys() + panel::publish_keys(),
                         .required_without_theme = {"width", "height"}});
}

} // namespace idisp::layout
