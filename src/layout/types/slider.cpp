#include "idisp/layout/types/slider.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/place/face.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/image_keys.hpp"
#include "idisp/layout/types/looks.hpp"
#include "idisp/layout/types/table.hpp"

#include <cmath>

namespace idisp::layout {
namespace {

/// At x = 20, this width gives 0 to 100 on the published firmware too.
constexpr Size default_slider{233, 44};

/// The published firmware starts at 0 where x + 40 is 35% of the knob's travel.
std::string placements_that_work(Rect track, const intelligent::Firmware& firmware) {
    constexpr int margins = intelligent::knob_left_margin + intelligent::knob_right_margin;
    Rect with_other_width = track;
    with_other_width.width = 100 * (track.x + 40) / 35 + margins;
    Rect with_other_x = track;
    with_other_x.x = divide_up(35 * (track.width - margins), 100) - 40;
    Words options;
    for (const Rect other : {with_other_width, with_other_x}) {
        const SliderScale scale = SliderScale::of(other, firmware);
        const bool can_be_drawn = other.x >= 0 && other.right() <= firmware.bitmap_area().width &&
                                  other.size().area() <= intelligent::max_drawn_pixels;
        if (can_be_drawn && scale.value_at(scale.left) == 0)
            options.push_back(format_text("x {} with width {}", other.x, other.width));
    }
    if (options.empty())
        options.push_back(format_text("x 20 with width {}", default_slider.width));
    return join(options, ", or ") + " gives 0 to 100";
}

/// Warns of a slider that reads 100 at its left end, and notes one that does not start at 0.
void check_values(Source& source, const Item& slider, Rect track, const intelligent::Firmware& firmware) {
    const SliderScale scale = SliderScale::of(track, firmware);
    const int at_left = scale.value_at(scale.left);
    const int at_right = scale.value_at(scale.left + scale.length);
    if (!scale.skewed || (at_left == 0 && at_right != 0))
        return;
    const bool is_stuck = at_left == at_right;
    const std::string values = is_stuck ? format_text("{} all along", at_left)
                                        : format_text("{} at its left end and {} at its right", at_left, at_right);
    source.report(at_left == 100 || is_stuck ? Severity::warning : Severity::note, slider.at,
                  format_text("on firmware {} this slider gives {}", firmware.name, values),
                  placements_that_work(track, firmware));
}

/// How many times "step" fits in the range. No value after reporting that it does not fit evenly.
std::optional<int> steps_in(Range range, double step, const KeyReader& keys) {
    constexpr int most_steps = 1'000'000;
    const double length = range.highest() - range.lowest();
    const double steps = step > 0 ? length / step : 0;
    const bool is_whole = std::abs(steps - std::round(steps)) < 1e-6;
    if (is_whole && steps > 0.5 && steps <= most_steps)
        return static_cast<int>(std::lround(steps));
    keys.error(
        "step", format_text("steps of {} do not lead from {} to {}", step, range.min, range.max),
        format_text("give a number above 0 that divides {:g} evenly, into at most {} steps", length, most_steps));
    return std::nullopt;
}

/// A slider that only sends. The display draws its knob.
struct Slider : Details {
    ImageSource image;
    Rgba color;
    int radius = 0;
    SliderSteps steps;

    static Slider read(KeyReader& keys) {
        Slider slider;
        slider.image = read_image(keys);
        slider.color = keys.color("color").value_or(keys.theme().accent);
        slider.radius = keys.integer("radius").value_or(Theme::control_radius);
        slider.steps = SliderSteps::read(keys);
        static_cast<void>(keys.fields().number("sample")); // these two are only checked
        Looks::read(keys, {"color"});
        keys.idle({"source", "map", "stale", "urgent", "factor", "offset", "sample", "thresholds"},
                  "on a slider that cannot show a value", R"(give it a "source" or a theme, and no image)");
        check_control_image(keys, slider.image, "remove it");
        return slider;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        std::optional<Face> track = image.given() ? Face::of(image, screen.artwork()) : Face();
        if (!track)
            return;
        const Rect box = item.box(track->pixels ? track->pixels->size() : default_slider);
        if (!image.bitmap && !check_size(item, screen.source(), track->pixels ? track->pixels->size() : box.size()))
            return;
        if (!image.given()) {
            const FaceStyle style{
                .size = box.size(), .color = color, .radius = radius, .backdrop = screen.color_beneath(box)};
            track->pixels = slider_track(style);
        }
        track->keep_off_edges(box.origin(), 1, screen.firmware());
        if (!track->check_drawable(item, screen.source(), R"(make it smaller with "resize")"))
            return;
        screen.warn_if_off_screen(item, box, image.file.has_value());
        const Rect drawn = track->pixels ? Rect::at(box.origin(), track->pixels->size()) : box;
        if (!image.bitmap)
            check_values(screen.source(), item, drawn, screen.firmware());
        if (Placed* placed = screen.add(item, ObjectType::slider, box, intelligent::SliderData{track->number})) {
            placed->linkable.slots = {track->store(screen.artwork())};
            placed->bitmap_box = drawn;
            placed->has_numbered_bitmap = image.bitmap.has_value();
        }
    }

    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const override {
        const std::optional<Size> resized = image.file ? image.options.resize.fixed() : std::nullopt;
        const Rect box = item.box(resized.value_or(default_slider));
        const Size size = resized.value_or(box.size());
        const Point origin = box.origin();
        symbol.slider = SliderScale::of(Rect::at(origin, size), firmware, steps.range);
        symbol.slider->steps = steps.count;
        symbol.is_as_wide_as_its_image = image.file && !resized && symbol.slider->skewed;
        // The published firmware's values depend on a slider's x and its width.
        const std::string width =
            image.file && !resized ? "as wide as " + *image.file : format_text("{} wide", size.width);
        symbol.form = format_text("{} at x {}, {}", steps.in_words(), origin.x, width);
    }

    [[nodiscard]] std::vector<ImageSource> images() const override { return {image}; }

private:
    /// False after reporting that a slider cannot have this size.
    bool check_size(const Item& item, Source& source, Size size) const {
        const bool is_generated = !image.given();
        if (size.width < smallest_slider.width || (is_generated && size.height < smallest_slider.height)) {
            source.error(item.at, format_text("a {} slider has no room for its knob to move", to_text(size)),
                         "make it at least " + to_text(smallest_slider));
            return false;
        }
        if (is_generated && size.area() > intelligent::max_drawn_pixels) {
            source.error(
                item.at,
                format_text("a {} slider has more than the {} pixels that can be drawn", to_text(size),
                            intelligent::max_drawn_pixels),
                format_text("at this width, make it at most {} high", intelligent::max_drawn_pixels / size.width));
            return false;
        }
        return true;
    }
};

std::shared_ptr<const Details> read_slider(KeyReader* keys) {
    if (keys == nullptr)
        return std::make_shared<Slider>();
    const bool wants_a_value = keys->theme().is_chosen() || keys->has("source");
    if (wants_a_value && !keys->has("image") && !keys->has("bitmap"))
        return read_groove(*keys);
    return std::make_shared<Slider>(Slider::read(*keys));
}

} // namespace

SliderSteps SliderSteps::read(const KeyReader& keys) {
    SliderSteps steps{.range = keys.range()};
    if (const std::optional<double> step = keys.fields().number("step")) {
        const Range range = steps.range.value_or(Range());
        steps.range = range;
        steps.count = steps_in(range, *step, keys).value_or(steps.count);
    }
    return steps;
}

std::string SliderSteps::in_words() const {
    const Range ends = range.value_or(Range());
    return format_text("a slider from {} to {} in {} steps", ends.min, ends.max, count);
}

ItemType slider_type() {
    const Keys keys{
        Key::color("color", "Its colour, if it has no image. Under a theme or with a source, it then shows its value "
                            "as a groove that is filled in this colour. Default: blue."),
        Key::integer("radius", 0, 255, "The radius of its corners, if it has no image. Default: 8."),
        Key::of(
            ValueKind::number, "min",
            "The value at the left end. With min or max, events give the value in this range as scaled. Default: 0."),
        Key::of(ValueKind::number, "max", "The value at the right end. Default: 100."),
        Key::of(ValueKind::number, "step",
                "Events give the nearest multiple of this from min: 1 for whole numbers. Default: a hundredth of the "
                "range."),
        Key::of(ValueKind::number, "sample", "A number for previews."),
        Looks::thresholds_key(),
    };
    return {.name = "slider",
            .sent_as = ObjectType::slider,
            .keys = keys + image_keys() + panel::publish_keys() + live_keys() + panel::scale_keys(),
            .read = read_slider};
}

} // namespace idisp::layout
