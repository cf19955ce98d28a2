#include "idisp/layout/types/number.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/font_text.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/table.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/text/font.hpp"

#include <set>

namespace idisp::layout {
namespace {

constexpr int usual_height = 64;
constexpr int background_margin = 6;

/// One way to draw a number.
struct Choice {
    DigitFace face;
    Blocks blocks;

    [[nodiscard]] int digit_height() const { return face.half_rows * blocks.scale * Font::cell.height / 2; }
};

/// Each face at each scale at which the widest text fits in a message and on the screen.
std::vector<Choice> choices_for(const std::string& widest) {
    std::vector<Choice> choices;
    for (const DigitFace face : DigitFace::all()) {
        const DigitFace::Columns columns = face.draw(widest).value_or(DigitFace::Columns());
        Blocks blocks{.count = {count_of(columns), face.rows()}};
        while (blocks.fit_a_message() && intelligent::screen_area.contains(Rect::at({}, blocks.pixels()))) {
            choices.push_back({face, blocks});
            ++blocks.scale;
        }
    }
    return choices;
}

/// The finest face whose digits are nearly as high as any can be.
Choice best_of(const std::vector<Choice>& choices) {
    constexpr int nearly = 88; // per cent
    int highest = 0;
    for (const Choice& choice : choices)
        highest = std::max(highest, choice.digit_height());
    return *std::find_if(choices.rbegin(), choices.rend(),
                         [&](const Choice& choice) { return 100 * choice.digit_height() >= nearly * highest; });
}

std::string heights_of(const std::vector<Choice>& choices) {
    std::set<int> heights;
    for (const Choice& choice : choices)
        heights.insert(choice.blocks.pixels().height);
    Words words;
    for (const int height : heights)
        words.push_back(std::to_string(height));
    return join(words, ", ");
}

/// Where the format has a point, one of the characters is that point.
std::string widest_text(int chars, const std::optional<std::string>& format) {
    const bool has_point = format && chars > 1 && contains(panel::NumberFormat(*format).applied_to("0"), ".");
    const std::string digits(static_cast<std::size_t>(chars - 1), '8');
    return digits + (has_point ? "." : "8");
}

std::string parse_drawable(std::string_view text) {
    if (!DigitFace::all().front().draw(text))
        throw bad_input(
            format_text("a number cannot draw {}", quote(text)),
            format_text(R"(it has only the characters {}; other text goes in "unit")", quote(DigitFace::characters())));
    return std::string(text);
}

std::string parse_format(std::string_view format) {
    parse_drawable(panel::NumberFormat(format).applied_to("0"));
    return std::string(format);
}

int unit_size_for(int digit_height) {
    return std::max(14, digit_height * 3 / 7);
}

int unit_scale_for(int digit_height) {
    return std::max(1, unit_size_for(digit_height) / Font::cell.height);
}

int unit_gap_for(int digit_height) {
    return std::max(4, digit_height / 7);
}

/// A number's unit, in a font or in the built-in one.
class UnitText {
public:
    UnitText(const Lettering& lettering, int scale, ScreenBuilder& screen) : screen_(screen) {
        built_in_.style = {.scale = scale, .hspacing = scale};
        built_in_.text = lettering.characters;
        if (lettering.text.empty())
            return;
        if (const Lettering::Typesetter set_in_size = lettering.typesetter(screen, std::nullopt))
            in_font_ = set_in_size(lettering.font_size);
    }

    [[nodiscard]] int width() const {
        return in_font_ ? in_font_->size().width : ink_size(built_in_.text, built_in_.style).width;
    }

    /// It stands on the bottom of the box.
    void place(const Item& item, Rect box, Rgba color) const {
        if (in_font_) {
            const Rect block{box.x, box.bottom() - in_font_->ascent(), box.width, in_font_->size().height};
            const FontText text{.paragraphs = *in_font_, .block = block, .align = Align::start};
            screen_.add_patch(item, text.drawn_on(screen_.beneath(), screen_.firmware().bitmap_area(), color));
        } else if (!built_in_.text.empty()) {
            constexpr int rows_of_a_capital = 7;
            intelligent::LabelData label = built_in_;
            label.style.color = to_rgb565(color);
            const Point origin{box.x, box.bottom() - rows_of_a_capital * label.style.scale};
            screen_.add(item, ObjectType::label, Rect::at(origin, measure(label.text, label.style)), label);
        }
    }

private:
    ScreenBuilder& screen_;
    intelligent::LabelData built_in_;
    std::optional<text::Paragraphs> in_font_;
};

/// A live number in large digits, with a fixed unit beside it.
struct Number : Details {
    NumberShape shape;
    Lettering unit;
    std::optional<Rgba> color;
    std::optional<Rgba> background;

    static Number read(KeyReader& keys) {
        const std::size_t earlier_errors = keys.fields().source().errors_reported();
        Number number;
        NumberShape& shape = number.shape;
        shape.align = keys.choice<Align>("align").value_or(shape.align);
        shape.format = keys.parsed("format", parse_format);
        shape.unit = keys.parsed("unit", compose).value_or("");
        shape.looks = Looks::read(keys, {"text", "color", "background"});
        number.limits = panel::read_limits(keys.fields());
        number.color = keys.color("color");
        number.background = keys.background();
        number.unit = Lettering::read(keys, "", "unit");
        if (!number.unit.has_font())
            keys.idle({"size", "weight"}, R"(without a "font")", R"("height" sets the size of the digits)");
        number.choose_size(keys);
        if (keys.fields().source().errors_reported() > earlier_errors)
            return number;

        if (!shape.has_room_for(shape.placeholder))
            shape.placeholder.pop_back(); // one dash always fits
        shape.placeholder = keys.parsed("placeholder", parse_drawable).value_or(shape.placeholder);
        if (!shape.has_room_for(shape.placeholder))
            keys.error("placeholder", "the placeholder does not fit", R"(shorten it, or raise "chars")");
        for (const Look& look : shape.looks.further)
            if (!look.from && !shape.has_room_for(look.text))
                keys.error("states", format_text("this number cannot draw {}", quote(look.text)),
                           format_text(R"(give the state a "text" of at most "chars" of these: {})",
                                       quote(DigitFace::characters())));
        number.sample = read_sample(keys, shape);
        if (number.sample) {
            const std::string scaled = keys.feeds().front().converted({"", *number.sample});
            const auto warn = [&](const std::string& /*kind*/, const std::string& /*message*/) {
                keys.fields().source().warn(keys.at("sample"), "the sample does not fit", R"(raise "chars")");
            };
            static_cast<void>(shape.characters_for({.text = scaled, .warn = warn})); // only for its warning
        }
        return number;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const UnitText unit_text(unit, unit_scale_for(digit_height()), screen);
        const int gap = unit_text.width() > 0 ? unit_gap_for(digit_height()) : 0;
        const Size digits = shape.blocks.pixels();
        const Size whole{digits.width + gap + unit_text.width(), digits.height};
        const Rect used = aligned(whole, item.box(whole), across_of(item.anchor), Align::middle);
        const Rect area = Rect::at(used.origin(), digits);
        screen.warn_if_off_screen(item, used);

        // Where nothing has been drawn, the screen is orange, and that is a colour like any other here.
        const std::optional<Rgb565> beneath =
            flat_color(screen.beneath().crop(area.intersect(intelligent::screen_area)));
        if (!background && !beneath && intelligent::screen_area.contains(area))
            screen.source().warn(item.at,
                                 "this number lies on several colours, and each value paints a box of one over them",
                                 R"(move it or make it smaller, or give it a "background")");
        const Rgba behind = background.value_or(beneath ? to_rgba(*beneath) : screen.theme().card);
        const Rgba ink = color.value_or(screen.theme().text_on(behind));
        intelligent::LabelData plain = shape.blocks.colored(ink, behind);
        screen.add_live_labels(item, area, area, shape.looks.labels_like(plain, color.has_value(), screen.theme()));
        if (background && beneath != to_rgb565(behind)) {
            // Without a margin, the digits would run into what lies round the background.
            const Rect with_margin = item.box(whole).unite(used.inset(-background_margin));
            screen.add_rectangle(item, with_margin.intersect(intelligent::screen_area), to_rgb565(behind));
        }
        plain.text = shape.characters_for({});
        screen.add(item, ObjectType::label, area, plain);

        const Rect beside{area.right() + gap, area.y, unit_text.width(), digit_height()};
        const bool is_muted = screen.theme().is_chosen() && !color;
        unit_text.place(item, beside, is_muted ? screen.text_color(screen.theme().muted, background, beside) : ink);
    }

    void describe(const Item& /*item*/, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        symbol.shape = std::make_shared<NumberShape>(shape);
        symbol.form = format_text("a number of {} blocks, aligned {}, with {}{}", to_text(shape.blocks.count),
                                  align_names.at(static_cast<std::size_t>(shape.align)),
                                  quote(join({shape.format.value_or(""), shape.unit, shape.placeholder}, ", ")),
                                  shape.looks.in_words());
    }

private:
    /// A panel runs without its fonts, so the unit's width can only be estimated here.
    void choose_size(KeyReader& keys) {
        const std::optional<std::string> time = keys.feeds().front().sample();
        const int chars = keys.integer("chars").value_or(time ? count_of(*time) : 4);
        const std::vector<Choice> possible = choices_for(widest_text(chars, shape.format));
        if (possible.empty()) {
            int most = chars;
            while (choices_for(widest_text(most, shape.format)).empty())
                --most;
            return keys.error("chars", format_text("{} large characters do not fit in one message", chars),
                              format_text(R"(make "chars" at most {}, or use an interactivelabel)", most));
        }

        const Size room{keys.integer("width").value_or(intelligent::screen_area.width),
                        keys.integer("height").value_or(usual_height)};
        const int unit_length = count_of(to_code_points(shape.unit));
        std::vector<Choice> fitting = possible;
        std::erase_if(fitting, [&](const Choice& choice) {
            const int unit_size = keys.has("size") ? unit.font_size : unit_size_for(choice.digit_height());
            const int unit_width =
                unit_length == 0 ? 0 : unit_gap_for(choice.digit_height()) + unit_size * (unit_length + 1) / 2;
            return choice.blocks.pixels().width + unit_width > room.width ||
                   choice.blocks.pixels().height > room.height;
        });
        const std::string sizes =
            format_text("in one message, {} can be {} high", counted(static_cast<std::size_t>(chars), "character"),
                        heights_of(possible));
        if (fitting.empty())
            return keys.error({},
                              format_text("this number has no room in {}: its digits need at least {}", to_text(room),
                                          to_text(possible.front().blocks.pixels())),
                              "make it larger; " + sizes);

        const Choice best = best_of(fitting);
        shape.face = best.face;
        shape.blocks = best.blocks;
        if (!keys.has("size"))
            unit.font_size = unit_size_for(best.digit_height());
        Source& source = keys.fields().source();
        const bool has_own_height = keys.has("height") && !source.is_lent(keys.at("height"));
        if (has_own_height && best.blocks.pixels().height != room.height)
            source.report(Severity::note, keys.at("height"),
                          format_text("this number's digits fill {} of its height of {}", best.blocks.pixels().height,
                                      room.height),
                          sizes);
    }

    [[nodiscard]] int digit_height() const { return Choice{shape.face, shape.blocks}.digit_height(); }
};

} // namespace

ItemType number_type() {
    const Keys keys{
        Key::integer("chars", 1, 20, "How many characters it has room for, with a minus sign and a point. Default: 4."),
        Key::choice("align", align_names, "Where a shorter number stands within chars. Default: right."),
        Key::of(ValueKind::text, "format", "How numbers are shown, such as %.1f."),
        Key::of(ValueKind::text, "unit", "A fixed text beside the digits."),
        Key::of(ValueKind::text, "placeholder", "What it shows while it has no value. Default: two dashes."),
        Key::of(ValueKind::reading, "sample", "A number for previews."),
        Key::color("color", "The colour of the digits and the unit. Default: black."),
        Key::color("background", "The colour behind them. Default: what lies beneath."),
        Looks::states_key(),
        Looks::thresholds_key(),
    };
    return read_as<Number>(
        {.name = "number",
         .sent_as = ObjectType::interactivelabel,
         .keys = keys + Lettering::font_keys() + live_keys() + panel::scale_keys() + adjustable_keys()});
}

} // namespace idisp::layout
