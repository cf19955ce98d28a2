#include "idisp/layout/types/live_label.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/lettering.hpp"
#include "idisp/layout/types/table.hpp"
#include "idisp/panel/number.hpp"

namespace idisp::layout {
namespace {

constexpr int most_rows = intelligent::screen_area.height / Font::cell.height;

enum class Overflow : std::uint8_t { spill, cut };

/// In characters and lines.
Size size_of(ByteView characters) {
    const Words lines = split(as_text(characters), '\n');
    Size size{0, count_of(lines)};
    for (const std::string& line : lines)
        size.width = std::max(size.width, count_of(line));
    return size;
}

/// A sample is a value like any other, so its row's map, factor and offset apply.
Words scaled(Words samples, const KeyReader& keys) {
    for (std::size_t row = 0; row < std::min(samples.size(), keys.feeds().size()); ++row)
        samples[row] = keys.feeds()[row].converted({"", samples[row]});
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

/// An "interactivelabel": a text that a script sets.
struct LiveLabel : Details {
    LabelShape shape;
    Words rows;
    intelligent::LabelData look; ///< Its colour is chosen when it is placed.
    std::optional<Rgba> color;
    std::optional<Align> valign;
    Words samples;    ///< One for all rows, or one for each. They have been scaled.
    Size sample_size; ///< In characters and lines, before the samples are cut.
    Offset sample_at{};
    bool is_transparent = false; ///< Its "background" is "none".

    static LiveLabel read(KeyReader& keys) {
        LiveLabel label;
        label.shape.chars = keys.integer("chars");
        label.shape.align = keys.choice<Align>("align");
        const std::optional<Overflow> overflow = keys.choice<Overflow>("overflow");
        label.shape.expects_long_texts = overflow == Overflow::cut;
        if (overflow == Overflow::spill)
            keys.idle({"overflow"}, "as a text never leaves its label", R"(leave it out, and raise "chars")");
        label.valign = keys.choice<Align>("valign");
        label.look.style = read_spacing(keys);
        label.limits = panel::read_limits(keys.fields());
        label.color = keys.color("color");
        if (const auto background = keys.background())
            label.look.background = to_rgb565(*background);
        else
            label.is_transparent = keys.has("background");

        label.samples = scaled(keys.each("sample", as_it_is), keys);
        if (const std::optional<std::string> time = keys.feeds().front().sample(); time && label.samples.empty())
            label.samples = {*time};
        label.sample_at = keys.at("sample");
        label.rows = keys.each("rows", parse_name);
        if (count_of(label.rows) > most_rows)
            keys.error("rows",
                       format_text("there are {} rows, and the screen has room for {}", label.rows.size(), most_rows),
                       "spread them over several labels");

        label.read_rewriting(keys);
        label.read_room(keys);
        if (!label.rows.empty())
            keys.idle({"lines"}, R"(with "rows")", "leave it out; each row has one line");
        if (!label.shape.chars)
            keys.idle({"align"}, R"(without "chars")", R"(add "chars", the label's width in characters)");
        note_idle_alignment(keys, true);
        return label;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        intelligent::LabelData plain = look;
        const Rect whole = item.box(room_at(look.style.scale));
        if (is_transparent)
            screen.source().warn(item.at,
                                 "this interactivelabel has no background, so each text is drawn over the last",
                                 R"(leave out "background", or give it a colour)");
        else if (!plain.background)
            plain.background = to_rgb565(screen.mean_color_beneath(whole));
        const auto background = plain.background ? std::optional(to_rgba(*plain.background)) : std::nullopt;
        plain.style.color = to_rgb565(screen.text_color(color, background, whole));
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
                               shape.is_open_ended());
        if (shape.placeholders.empty())
            return;
        plain.text = characters_for(Words(std::max<std::size_t>(1, rows.size())));
        screen.add(item, ObjectType::label, box, plain);
    }

    void describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        symbol.rows = rows;
        symbol.form = R"(a label without "chars")";
        if (shape.chars)
            symbol.form =
                format_text("a label of {}, aligned {}", counted(static_cast<std::size_t>(*shape.chars), "character"),
                            align_names.at(static_cast<std::size_t>(shape.align.value_or(Align::start))));
        if (rows.empty() && shape.room.height > 1)
            symbol.form += format_text(" in {} lines", shape.room.height);
        for (const Words& texts : {shape.formats, shape.placeholders})
            symbol.form += texts.empty() ? "" : " with " + quote(join(texts, ", "));
        symbol.form += shape.looks.in_words();
        symbol.shape = std::make_shared<LabelShape>(shape);
        if (shape.is_open_ended() && !item.data)
            symbol.measured_chars = 0;
        if (samples.empty() || item.broken)
            return;
        symbol.sample = characters_for(samples);
        symbol.sample_look = shape.look_for({.text = samples.front()});
    }

private:
    /// The room that its texts are expected to take, with the gap after the last character.
    [[nodiscard]] Size room_at(int scale) const {
        intelligent::TextStyle style = look.style;
        style.scale = scale;
        const int character_width = measure(Bytes{' '}, style).width;
        const Bytes line_breaks(static_cast<std::size_t>(shape.room.height - 1), '\n');
        return {shape.room.width * character_width, measure(line_breaks, style).height};
    }

    void read_rewriting(KeyReader& keys) {
        const auto checked_format = [](std::string_view format) {
            to_cp437(with_look_alikes(panel::NumberFormat(format).applied_to("0")));
            return std::string(format);
        };
        shape.formats = keys.for_rows("format", rows.size(), checked_format);
        shape.placeholders = keys.for_rows("placeholder", rows.size(), as_it_is);
        shape.looks = Looks::read(keys, {"text", "color", "background"});
        // The display fills the gap after each character down through this, which shows as teeth below a background.
        if (!shape.looks.further.empty() && rows.empty() && !keys.has("vspacing"))
            look.style.vspacing = 0;
    }

    /// Each of the label's own texts is tried here, so that none fails when it is needed. The shape has no room until
    /// the end of this, and so leaves their sizes as they are.
    void read_room(KeyReader& keys) {
        Size needed{1, 1};
        const auto try_texts = [&](std::string_view key, const Words& texts) {
            Size size;
            keys.fields().source().attempt(keys.at(key), [&] { size = size_of(characters_for(texts)); });
            if (key != "sample" && size.width > shape.chars.value_or(size.width))
                keys.fields().source().warn(keys.at(key), format_text("a text here needs {} characters", size.width),
                                            R"(raise "chars")");
            needed = {std::max(needed.width, size.width), std::max(needed.height, size.height)};
            return size;
        };
        try_texts("placeholder", Words(std::max<std::size_t>(1, rows.size())));
        for (const std::string& state : shape.looks.state_names())
            try_texts("states", {state});
        sample_size = try_texts("sample", samples);

        const int lines = rows.empty() ? keys.integer("lines").value_or(needed.height) : count_of(rows);
        shape.room = {shape.chars.value_or(needed.width), lines};
        const int characters = (shape.room.width + 1) * lines - 1;
        if (rows.empty() && lines > 1 && characters > LabelShape::most_characters)
            keys.error(keys.has("lines") ? "lines" : "chars",
                       format_text("{} lines of {} characters do not fit in one message", lines, shape.room.width),
                       R"(lower "chars", or give each line a name in "rows")");
    }

    /// What it shows for these texts, each in its row.
    [[nodiscard]] Bytes characters_for(const Words& texts) const {
        Words lines;
        for (const std::string& text : texts) {
            const std::optional<int> row = rows.empty() ? std::nullopt : std::optional(count_of(lines));
            lines.emplace_back(as_text(shape.characters_for({.text = text, .name = "this label", .row = row})));
        }
        return to_bytes(join(lines, "\n"));
    }

    void check_sample(Source& source) const {
        if (sample_size.width > shape.room.width && !shape.expects_long_texts)
            source.warn(sample_at,
                        format_text("the sample is longer than {}",
                                    counted(static_cast<std::size_t>(shape.room.width), "character")),
                        R"(raise "chars")");
        if (sample_size.height <= shape.room.height)
            return;
        const auto lines = static_cast<std::size_t>(shape.room.height);
        source.warn(sample_at, "the sample has more lines than the " + counted(lines, rows.empty() ? "line" : "row"),
                    rows.empty() ? R"(raise "lines")" : "give one text for each row");
    }

    void note_surprises(const Item& item, ScreenBuilder& screen, Rect box) const {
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
};

} // namespace

void set_label_width(Symbol& label, int chars) {
    LabelShape shape = dynamic_cast<const LabelShape&>(*label.shape);
    const int widest = (LabelShape::most_characters + 1) / shape.room.height - 1; // so that all rows share a message
    shape.room.width = std::max(shape.room.width, std::min(chars, widest));
    label.shape = std::make_shared<LabelShape>(shape);
    label.measured_chars = chars;
    if (label.sample.empty())
        return;
    Words lines = split(as_text(label.sample), '\n');
    for (std::string& line : lines)
        line.resize(static_cast<std::size_t>(shape.room.width), ' ');
    label.sample = to_bytes(join(lines, "\n"));
}

ItemType live_label_type() {
    const Keys keys{
        Key::integer("chars", 1, 123, "Its width in characters. Default: as many as fit up to the next object."),
        Key::integer("lines", 1, most_rows,
                     "Its height in lines. Default: that of its sample, placeholder and states."),
        Key::of(ValueKind::texts, "rows",
                "A name for each line. Each takes its own texts, and those that change share a message."),
        Key::choice("align", align_names, "Where a text stands within chars. Default: left."),
        valign_key(),
        Key::choice("overflow", {"spill", "cut"}, "With cut, a text that does not fit is cut without a warning."),
        Key::of(ValueKind::readings, "sample", "A text for previews, or a list with one for each row."),
        Key::of(ValueKind::texts, "format", "How numbers are shown, such as %.1f°C, or a list with one for each row."),
        Key::of(ValueKind::texts, "placeholder",
                "What it says while it has no value, or a list with one for each row."),
        Looks::states_key(),
        Looks::thresholds_key(),
    };
    return read_as<LiveLabel>(
        {.name = "interactivelabel",
         .sent_as = ObjectType::interactivelabel,
         .keys = keys + label_look_keys() + spacing_keys() + live_keys() + panel::scale_keys() + adjustable_keys()});
}

} // namespace idisp::layout
