#include "idisp/layout/types/live_label.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/targets.hpp"
#include "idisp/layout/types/feed.hpp"
#include "idisp/layout/types/label.hpp"
#include "idisp/panel/number_format.hpp"

namespace idisp::layout {
namespace {

/// A sample is a value like any other, so its row's factor and offset apply.
Words scaled(Words samples, const KeyReader& keys) {
    for (std::size_t row = 0; row < std::min(samples.size(), keys.feeds().size()); ++row)
        samples[row] = keys.feeds()[row].scale.applied_to({"", samples[row]});
    return samples;
}

/// The built-in font looks best with gaps as wide as its strokes.
intelligent::TextStyle read_spacing(const KeyReader& keys) {
    intelligent::TextStyle usual;
    if (keys.theme().is_chosen()) {
        constexpr int between_rows = 8;
        usual.scale = keys.integer("scale").value_or(2);
        usual.hspacing = usual.scale;
        usual.vspacing = keys.has("rows") ? between_rows : 0;
    }
    return {.scale = keys.integer("scale").value_or(usual.scale),
            .hspacing = keys.integer("hspacing").value_or(usual.hspacing),
            .vspacing = keys.integer("vspacing").value_or(usual.vspacing)};
}

} // namespace

ItemType LiveLabel::type() {
    const Keys keys{
        Key::integer("chars", 1, 123, "The width in characters to which texts are padded."),
        Key::of(ValueKind::texts, "rows",
                "A name for each line. Each takes its own texts, and those that change share a message."),
        Key::choice("align", align_names(), "Where a text stands within chars. Default: left."),
        valign_key(),
        Key::choice("overflow", {"spill", "cut"},
                    "Whether a text that is longer than chars is drawn whole. Default: spill."),
        Key::of(ValueKind::readings, "sample", "A text for previews, or a list with one for each row."),
        Key::of(ValueKind::texts, "format", "How numbers are shown, such as %.1f°C, or a list with one for each row."),
        Key::of(ValueKind::texts, "placeholder",
                "What it says while it has no value, or a list with one for each row."),
        Looks::states_key(),
        Looks::thresholds_key(),
    };
    return {.name = "interactivelabel",
            .sent_as = ObjectType::interactivelabel,
            .keys = keys + label_look_keys() + spacing_keys() + live_keys() + panel::scale_keys()};
}

LiveLabel LiveLabel::read(KeyReader& keys) {
    LiveLabel label;
    label.shape.chars = keys.integer("chars");
    label.shape.align = keys.choice<Align>("align");
    label.shape.overflow = keys.choice<Overflow>("overflow").value_or(Overflow::spill);
    label.valign = keys.choice<Align>("valign");
    label.look.style = read_spacing(keys);
    label.color = keys.color("color");
    if (const auto background = keys.background())
        label.look.background = to_rgb565(*background);

    const auto in_cp437 = [](std::string_view line) { return std::string(as_text(to_cp437(with_look_alikes(line)))); };
    label.sample = to_bytes(join(scaled(keys.each("sample", in_cp437), keys), "\n"));
    label.sample_at = keys.at("sample");
    label.rows = keys.each("rows", parse_name);
    constexpr int most_rows = intelligent::screen_area.height / Font::cell.height;
    if (count_of(label.rows) > most_rows)
        keys.error("rows",
                   format_text("there are {} rows, and the screen has room for {}", label.rows.size(), most_rows),
                   "spread them over several labels");

    label.read_rewriting(keys);
    if (!label.shape.chars)
        keys.idle({"align", "overflow"}, R"(without "chars")", R"(add "chars", the label's width in characters)");
    note_idle_alignment(keys, true);
    return label;
}

void LiveLabel::read_rewriting(KeyReader& keys) {
    const auto checked_format = [](std::string_view format) {
        to_cp437(with_look_alikes(panel::NumberFormat(format).applied_to("0")));
        return std::string(format);
    };
    shape.formats = keys.for_rows("format", rows.size(), checked_format);
    shape.placeholders = keys.for_rows("placeholder", rows.size(), as_it_is);
    shape.looks = Looks::read(keys, {"text", "color", "background"});
    if (!shape.rewrites_texts())
        return;
    // The display fills the gap after each character down through this, which shows as teeth below a background.
    if (!shape.looks.further.empty() && rows.empty() && !keys.has("vspacing"))
        look.style.vspacing = 0;

    // Each text is tried now, so that none fails when it is needed.
    const auto characters = [&](std::string_view key, const Words& texts) {
        Words lines;
        for (int row = 0; row < count_of(texts); ++row) {
            try {
                const LiveText live{.text = texts[static_cast<std::size_t>(row)],
                                    .name = "this label",
                                    .row = rows.empty() ? std::nullopt : std::optional(row)};
                lines.emplace_back(as_text(shape.characters_for(live)));
            } catch (const Error& error) {
                keys.fields().source().error(keys.at(key), error);
            }
        }
        return lines;
    };
    const Words blanks(std::max<std::size_t>(1, rows.size()));
    const Words without_value = characters("placeholder", blanks);
    for (const Words& texts : {without_value, characters("states", shape.looks.state_names())})
        for (const std::string& line : split(join(texts, "\n"), '\n'))
            shape.least_width = std::max(shape.least_width, count_of(line));
    if (!shape.placeholders.empty())
        placeholder = to_bytes(join(without_value, "\n"));
    if (keys.fields().source().count(Severity::error) > 0)
        return;
    const Words samples = scaled(keys.each("sample", as_it_is), keys);
    const Words shown = characters("sample", samples);
    sample = to_bytes(join(shown, "\n"));
    if (!samples.empty() && shown.size() == samples.size())
        sample_look = shape.look_for({.text = samples.front()});
}

void LiveLabel::describe(const Item& /*item*/, const intelligent::Firmware& /*firmware*/, Target& target) const {
    target.rows = rows;
    target.form = R"(a label without "chars")";
    if (shape.chars)
        target.form =
            format_text("a label of {}, aligned {}{}", counted(static_cast<std::size_t>(*shape.chars), "character"),
                        align_names().at(static_cast<std::size_t>(shape.align.value_or(Align::start))),
                        shape.overflow == Overflow::cut ? " and cut" : "");
    for (const Words& texts : {shape.formats, shape.placeholders})
        target.form += texts.empty() ? "" : " with " + quote(join(texts, ", "));
    target.form += shape.looks.in_words();
    target.sample_look = sample_look;
    target.shape = std::make_shared<LabelShape>(shape);
    if (!sample.empty())
        target.sample = shape.padded(sample, intelligent::max_text_message);
}

Size LiveLabel::room_at(int scale) const {
    intelligent::TextStyle style = look.style;
    style.scale = scale;
    const int character_width = measure(Bytes{' '}, style).width;
    Size room = measure(sample, style);
    room.width = shape.chars ? *shape.chars * character_width
                             : std::max(std::max(1, shape.least_width) * character_width, room.width);
    if (!rows.empty())
        room.height = measure(Bytes(rows.size() - 1, '\n'), style).height;
    return room;
}

void LiveLabel::place(const Item& item, ScreenBuilder& screen) const {
    if (!screen.check_length(item, sample.size()))
        return;
    intelligent::LabelData plain = look;
    const Rect whole = item.box(room_at(look.style.scale));
    if (!plain.background && (shape.rewrites_texts() || screen.theme().is_chosen()))
        if (const auto beneath = screen.color_beneath(whole))
            plain.background = to_rgb565(*beneath);
    const auto background = plain.background ? std::optional(to_rgba(*plain.background)) : std::nullopt;
    plain.style.color = to_rgb565(screen.text_color(color, background, whole));
    if (!plain.background)
        screen.source().warn(item.at, "this interactivelabel has no background, so each text is drawn over the last",
                             R"(add "background", and "chars" to pad shorter texts)");
    check_sample(screen.source());
    warn_unless_text_fits(screen.source(), sample_at, {.key = "scale", .value = look.style.scale}, [&](int scale) {
        Size needed = room_at(scale);
        needed.width -= look.style.hspacing;
        return screen.label_flaw(item, item.box(needed), needed, {});
    });
    const Size room = room_at(look.style.scale);
    Rect box = item.box(room);
    if (valign > Align::start)
        box = aligned({box.width, room.height}, box, Align::start, valign.value_or(Align::start));
    note_surprises(item, screen, box);
    const Rect area = Rect::at(box.origin(), {room.width - look.style.hspacing, room.height});
    screen.add_live_labels(item, box, area, shape.looks.labels_like(plain, color.has_value(), screen.theme()),
                           !shape.chars);
    plain.text = placeholder;
    if (!placeholder.empty())
        screen.add(item, ObjectType::label, box, plain);
}

void LiveLabel::check_sample(Source& source) const {
    const Size room = room_at(look.style.scale);
    const Size needed = measure(sample, look.style);
    if (shape.chars && needed.width > room.width && shape.overflow == Overflow::spill)
        source.warn(
            sample_at,
            format_text("the sample is longer than {}", counted(static_cast<std::size_t>(*shape.chars), "character")),
            R"(raise "chars")");
    if (needed.height > room.height)
        source.warn(sample_at, format_text("the sample has more lines than the {}", counted(rows.size(), "row")),
                    "give one text for each row");
}

void LiveLabel::note_surprises(const Item& item, ScreenBuilder& screen, Rect box) const {
    const intelligent::TextStyle& style = look.style;
    const Size room = room_at(style.scale);
    const int character_width = measure(Bytes{' '}, style).width;
    const Align align = shape.align.value_or(Align::start);
    if (align != Align::start && box.width >= room.width + character_width)
        screen.source().report(
            Severity::note, item.at,
            format_text(R"("align" places a live text within its "chars", which fill only {} of its "width" of {})",
                        room.width, box.width),
            format_text(R"(make "chars" {}, or move it {} pixels to the right)", box.width / character_width,
                        offset_for(align, box.width - room.width)));

    const Rect with_gaps =
        Rect::at(box.origin(), {room.width, room.height + style.vspacing}).intersect(intelligent::screen_area);
    const bool fills_gaps = !rows.empty() && look.background && style.hspacing > 0 && style.vspacing > 0;
    if (fills_gaps && !with_gaps.empty() && flat_color(screen.beneath().crop(with_gaps)) != look.background)
        screen.source().report(
            Severity::note, item.at,
            "this will show stripes: the display fills the gap after each character down to the next "
            "row, also below the last",
            R"(make "background" the colour that lies beneath all of that, or "hspacing" 0)");
}

} // namespace idisp::layout
