// A slider that shows its value. No message can move the display's knob, so that is hidden: it is black, and runs in a
// black groove. A bar in the groove shows the value, and paints over the marks that the knob leaves on it.
#include "idisp/base/format.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/bar.hpp"
#include "idisp/layout/types/button.hpp"
#include "idisp/layout/types/image_keys.hpp"
#include "idisp/layout/types/slider.hpp"

namespace idisp::layout {
namespace {

using intelligent::knob_left_margin;
using intelligent::knob_right_margin;
using intelligent::knob_size;

constexpr Size usual_groove{233, 42};
/// Between the groove's edge, and its bar and its knob. With a larger radius, their corners would stick out.
constexpr int groove_rim = 4;
constexpr int largest_groove_radius = 12;

// The published firmware's value depends only on the knob's x, and on how far the one bitmap lets it travel.

int x_that_gives_0(int travel) {
    return divide_up(35 * travel, 100) - 20;
}

int x_that_gives_100(int travel) {
    return divide_up(135 * travel, 100) - 20;
}

/// The longest travel with which a groove that starts here gives no value below 0.
int longest_travel_from(int left) {
    return 100 * (left + knob_left_margin + 20) / 35;
}

/// The shortest travel with which the value still rises at this x.
int shortest_travel_to(int x) {
    return 100 * (x + 19) / 135 + 1;
}

struct Groove : Details {
    SliderSteps steps;
    Bar level;
    int radius = 0;
    // `fit_grooves` fills these in.
    Rect body;
    int shared_travel = 0;

    /// The knob is drawn to the right of the finger, so the slider ends a knob's width before the groove does.
    [[nodiscard]] Rect touch_box() const {
        return {body.x, body.y + groove_rim, body.width - groove_rim - knob_size, body.height - groove_rim};
    }

    [[nodiscard]] SliderScale scale_on(const intelligent::Firmware& firmware) const {
        const int left = body.x + knob_left_margin;
        const int room = touch_box().right() - left;
        if (!firmware.skews_slider_value)
            return {.left = left, .length = room, .reach = room};
        const int reach = std::min({room, shared_travel, x_that_gives_100(shared_travel) - left});
        return {.left = left, .length = shared_travel, .reach = reach, .skewed = true};
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        screen.warn_if_off_screen(item, body);
        // With a bitmap of one row, the knob is drawn at the top of the box.
        const int width = scale_on(screen.firmware()).length + knob_left_margin + knob_right_margin;
        if (Placed* slider = screen.add(item, ObjectType::slider, touch_box(), intelligent::SliderData{})) {
            slider->linkable.slots = {screen.artwork().store(Bitmap({width, 1}, Rgb565::transparent))};
            slider->only_takes_presses = true;
        }
        screen.add_rounded_box(item, body, {.fill = black, .radius = radius});
    }

    /// Events have the number that the slider's source would send, so they undo its factor and offset.
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const override {
        SliderScale scale = scale_on(firmware);
        scale.steps = steps.count;
        scale.range = steps.range;
        if (const panel::Scale shown = item.feeds.front().scale; shown != panel::Scale())
            scale.range = {shown.inverse().applied_to(level.range.min), shown.inverse().applied_to(level.range.max)};
        if (!item.broken) // and so it has a level
            symbol.slider = scale;
        symbol.form = format_text("{} in a groove from x {} to {}, with a travel of {}", steps.in_words(), body.x,
                                  body.right(), shared_travel);
    }

    [[nodiscard]] std::vector<Item> members(const Item& item) const override {
        const Rect room = body.inset(groove_rim);
        const Rect area = aligned(Blocks::fitting(room.size()).pixels(), room, Align::middle, Align::middle);
        Item bar = item.member("bar", std::string(level_key), area);
        bar.name = item.name;
        bar.feeds = item.feeds;
        bar.is_urgent = item.is_urgent;
        bar.details = std::make_shared<Bar>(level);

        const Rect slider = touch_box();
        const Rect rest{slider.right() + 1, slider.y, body.right() - slider.right() - 1, slider.height};
        Button end;
        end.is_invisible = true;
        return {bar, own_button(item, std::string(end_key), item.name.empty() ? "" : item.name + ".end", rest, end)};
    }
};

/// A groove that has its width from its cell gets narrower until the published firmware can serve all of it.
Rect wanted_body(const Item& item, bool is_limited) {
    Rect box = item.box(usual_groove);
    if (item.size_is_own)
        return box;
    box = item.box_of_size({std::min(box.width, intelligent::screen_area.width), box.height});
    while (is_limited && box.width > smallest_slider.width &&
           shortest_travel_to(box.right() - knob_right_margin) > longest_travel_from(box.x))
        box = item.box_of_size({box.width - 1, box.height});
    return box;
}

/// At best the value rises up to the end of each slider. It has to rise up to the right margin of each.
int travel_for(Rect all_grooves) {
    const int right = std::min(all_grooves.right(), intelligent::screen_area.right());
    return std::clamp(longest_travel_from(all_grooves.x), shortest_travel_to(right - knob_right_margin),
                      shortest_travel_to(right - groove_rim - knob_size));
}

/// Left of a certain x, the firmware would report 100.
Rect within_reach(Rect body, int travel, const Item& item, Source& source) {
    const int leftmost = x_that_gives_0(travel) - knob_left_margin;
    if (body.x >= leftmost)
        return body;
    const bool has_width_of_its_cell = item.width && !item.size_is_own;
    source.report(has_width_of_its_cell ? Severity::note : Severity::warning, item.at,
                  format_text("on firmware {}, this layout's sliders can lie only from x {} to {}, so this one starts "
                              "at {} and not at {}",
                              intelligent::published_firmware.name, leftmost,
                              x_that_gives_100(travel) + knob_right_margin, leftmost, body.x),
                  format_text("to start at x {}, let every slider end by x {}", body.x,
                              x_that_gives_100(longest_travel_from(body.x)) + knob_right_margin));
    return {leftmost, body.y, body.right() - leftmost, body.height};
}

} // namespace

std::shared_ptr<const Details> read_groove(KeyReader& keys) {
    Groove groove;
    groove.steps = SliderSteps::read(keys);
    groove.level = Bar::read(keys, {"color"});
    groove.level.background = black;
    groove.limits = groove.level.limits;
    groove.radius = std::min(keys.integer("radius").value_or(Theme::control_radius), largest_groove_radius);
    check_control_image(keys, {}, "");
    return std::make_shared<Groove>(groove);
}

void fit_grooves(Layout& layout, Source& source) {
    const bool is_limited = layout.firmware == nullptr || layout.firmware->skews_slider_value;
    std::vector<std::pair<Item*, Groove>> grooves;
    Rect all;
    for (Page& page : layout.screens) {
        for (Item& item : page.items) {
            if (const auto* read = dynamic_cast<const Groove*>(item.details.get()); read != nullptr && !item.broken) {
                Groove& groove = grooves.emplace_back(&item, *read).second;
                groove.body = wanted_body(item, is_limited);
                all = all.unite(groove.body);
            }
        }
    }
    for (auto& [item, groove] : grooves) {
        groove.shared_travel = std::max(1, travel_for(all));
        if (is_limited)
            groove.body = within_reach(groove.body, groove.shared_travel, *item, source);
        item->broken = groove.body.width < smallest_slider.width || groove.body.height < smallest_slider.height;
        if (item->broken)
            source.error(item->at,
                         format_text("a {} slider has no room for its knob to move", to_text(groove.body.size())),
                         "make it at least " + to_text(smallest_slider));
        else
            item->details = std::make_shared<Groove>(groove);
    }
}

} // namespace idisp::layout
