#include "idisp/layout/place/font_text.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/types/lettering.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {
namespace {

FontText label_text(const Item& item, const Lettering& lettering, text::Paragraphs text) {
    const Rect box = item.box(text.size());
    const int spare = box.height - text.size().height;
    const int y = box.y + spare * number_of(lettering.valign.value_or(Align::start)) / 2;
    const Rect block{box.x, y, box.width, text.size().height};
    return {.paragraphs = std::move(text), .block = block, .align = lettering.align};
}

/// A fixed text.
struct Label : Details {
    Lettering lettering;
    std::optional<Rgba> color;
    std::optional<Rgba> background;
    int scale = 1;

    static Label read(KeyReader& keys) {
        Label label;
        label.lettering = Lettering::read(keys, "scale");
        label.color = keys.color("color");
        label.background = keys.background();
        label.scale = keys.integer("scale").value_or(1);
        label.lettering.note_idle_keys(keys, "scale");
        note_idle_alignment(keys, label.lettering.has_several_lines());
        return label;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        if (!screen.check_length(item, lettering.length()))
            return;
        if (lettering.has_font())
            place_in_font(item, screen);
        else
            place_in_built_in_font(item, screen);
    }

    [[nodiscard]] std::string gist() const override { return lettering.first_line(); }

private:
    [[nodiscard]] intelligent::LabelData data_at(int at_scale, Rgba ink = black) const {
        intelligent::LabelData data;
        data.style = {
            .scale = at_scale, .hspacing = lettering.hspacing, .vspacing = lettering.vspacing, .color = to_rgb565(ink)};
        if (background)
            data.background = to_rgb565(*background);
        data.text = lettering.characters;
        return data;
    }

    void place_in_font(const Item& item, ScreenBuilder& screen) const {
        const Lettering::Typesetter set_in_size = lettering.typesetter(screen, item.width);
        if (!set_in_size)
            return;
        warn_unless_text_fits(screen.source(), lettering.at, lettering.size_key(screen), [&](int size) {
            const FontText text = label_text(item, lettering, set_in_size(size));
            if (auto flaw = text.cut_word("box", 0))
                return flaw;
            // A line is higher than its ink, so a box that is as high as the font's size has room for it.
            const Size whole = text.paragraphs.size();
            const int slack = whole.height / count_of(text.paragraphs.lines()) - size;
            return screen.label_flaw(item, item.box(whole), {whole.width, whole.height - slack}, text.ink());
        });
        const FontText text = label_text(item, lettering, set_in_size(lettering.font_size));
        if (background)
            screen.add_rectangle(item, item.box(text.paragraphs.size()), to_rgb565(*background));
        const Rgba ink = screen.text_color(color, background, text.ink());
        screen.add_patch(item, text.drawn_on(screen.beneath(), screen.firmware().bitmap_area(), ink));
    }

    void place_in_built_in_font(const Item& item, ScreenBuilder& screen) const {
        const Align across = lettering.align.value_or(Align::start);
        const Align down = lettering.valign.value_or(Align::start);
        warn_unless_text_fits(screen.source(), lettering.at, {.key = "scale", .value = scale}, [&](int other_scale) {
            const intelligent::LabelData data = data_at(other_scale);
            const Size needed = ink_size(data.text, data.style);
            const Rect block = aligned(needed, item.box(needed), across, down);
            return screen.label_flaw(item, item.box(needed), needed,
                                     built_in_ink(block.origin(), data.text, data.style));
        });
        const Rect box = item.box(ink_size(lettering.characters, data_at(scale).style));
        const intelligent::LabelData data = data_at(scale, screen.text_color(color, background, box));
        if (across == Align::start && down == Align::start)
            screen.add(item, ObjectType::label, item.box(measure(data.text, data.style)), data);
        else
            add_aligned_lines(item, screen, data);
    }

    /// The display starts all lines of a label at one x, so a line that starts elsewhere is a label of its own.
    void add_aligned_lines(const Item& item, ScreenBuilder& screen, intelligent::LabelData data) const {
        const Rect box = item.box(ink_size(data.text, data.style));
        const Align across = lettering.align.value_or(Align::start);
        const std::string text(as_text(data.text));
        const Words lines = across == Align::start ? Words{text} : split(text, '\n');
        const int spare_height = box.height - ink_size(data.text, data.style).height;
        int y = box.y + offset_for(lettering.valign.value_or(Align::start), spare_height);
        for (const std::string& line : lines) {
            data.text = to_bytes(line);
            const Size ink = ink_size(data.text, data.style);
            const Point origin{box.x + offset_for(across, box.width - ink.width), y};
            if (!line.empty())
                screen.add(item, ObjectType::label, Rect::at(origin, measure(data.text, data.style)), data);
            y += ink.height + lettering.vspacing;
        }
    }
};

} // namespace

Keys label_look_keys() {
    return {Key::color("color", "The colour of the text. Default: black."),
            Key::color("background", "The colour behind the text. Default: none."),
            Key::integer("scale", 1, 255, "How many times the 5x8 font is enlarged. Default: 1.")};
}

ItemType label_type() {
    return read_as<Label>({.name = "label",
                           .sent_as = ObjectType::label,
                           .keys = Lettering::keys() + label_look_keys(),
                           .required = {"text"}});
}

} // namespace idisp::layout
