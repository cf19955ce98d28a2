#include "idisp/layout/types/toggle.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/targets.hpp"
#include "idisp/layout/types/feed.hpp"
#include "idisp/layout/types/looks.hpp"

namespace idisp::layout {
namespace {

constexpr Size toggle_size{66, 38};
constexpr int toggle_rim = 3;

Rect track_of(const Item& item) {
    return item.box(toggle_size).inset(toggle_rim);
}

/// What it shows until it gets a value. The state of one with a source is decided elsewhere, and so is not known.
std::string first_state_of(const Item& item) {
    return item.feeds.front().source.empty() ? "off" : "";
}

class ToggleShape final : public LiveShape {
public:
    ToggleShape(Blocks blocks, std::string first_state) : blocks_(blocks), first_state_(std::move(first_state)) {}

    /// Without a value there is no knob.
    [[nodiscard]] Bytes characters_for(const LiveText& live) const override {
        const std::string state = state_in(live);
        const Size count = blocks_.count;
        const int side_margin = count.width >= 8 ? 1 : 0;
        const int top_margin = count.height >= 3 ? 1 : 0;
        return blocks_.drawing([&](int column, int half_row) {
            const int from_its_end = state == "on" ? count.width - 1 - column : column;
            const bool is_across = from_its_end >= side_margin && from_its_end < count.width / 2;
            return !state.empty() && is_across && half_row >= top_margin && half_row < 2 * count.height - top_margin;
        });
    }

    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> /*row*/) const override {
        if (view.characters.empty())
            return first_state_;
        for (const char* state : {"on", "off", ""})
            if (view.characters == as_text(characters_for({.text = state})) && view.look == look_for({.text = state}))
                return state;
        return "?";
    }

    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override {
        return reading(view, std::nullopt) == state_in(live);
    }

    [[nodiscard]] std::vector<HeaderConstant> constants() const override { return {}; }
    [[nodiscard]] Words further_looks() const override { return {"on"}; }
    [[nodiscard]] int look_for(const LiveText& live) const override { return state_in(live) == "on" ? 1 : 0; }
    [[nodiscard]] Words choices() const override { return {"on", "off"}; }
    [[nodiscard]] panel::Keeps keeps() const override { return panel::Keeps::state; }

    [[nodiscard]] std::string remember(const panel::Value& value, panel::Kept& kept, Time /*now*/,
                                       const TextWarning& /*warn*/) const override {
        kept.text = state_in({.text = value.text, .name = value.target});
        return kept.text;
    }

    [[nodiscard]] Press press(const std::string& /*key*/, panel::Kept& kept) const override {
        kept.text = kept.text == "on" ? "off" : "on";
        return {.shown = kept.text, .reported = kept.text};
    }

private:
    /// "on", "off" or nothing.
    static std::string state_in(const LiveText& live) {
        const Looks states{{{.name = "on"}, {.name = "off"}}};
        const int look = states.for_text(live);
        return look > 0 ? states.at(look).name : "";
    }

    Blocks blocks_;
    std::string first_state_;
};

} // namespace

ItemType Toggle::type() {
    const Keys keys{
        Key::color("color", "The colour when it is on. Default: blue."),
        Key::color("background", "The colour of its rim, and of all of it when it is off. Default: grey."),
        Key::of(ValueKind::text, "sample", "on or off, for previews."),
    };
    return {.name = "toggle",
            .sent_as = ObjectType::interactivelabel,
            .keys = keys + live_keys() + panel::publish_keys({"on", "off"})};
}

Toggle Toggle::read(KeyReader& keys) {
    Toggle toggle;
    toggle.color = keys.color("color").value_or(keys.theme().accent);
    toggle.background = keys.background().value_or(keys.theme().track);
    toggle.sample = read_sample(keys, ToggleShape({}, ""));
    return toggle;
}

void Toggle::describe(const Item& item, const intelligent::Firmware& /*firmware*/, Target& target) const {
    const Blocks blocks = Blocks::fitting(track_of(item).size());
    target.shape = std::make_shared<ToggleShape>(blocks, first_state_of(item));
    target.form = format_text("a toggle of {} blocks", to_text(blocks.count));
    if (sample)
        target.set_sample(*sample);
}

std::vector<OwnButton> Toggle::buttons(const Item& item) {
    OwnButton own{.key = "toggle", .name = item.name, .box = item.box(toggle_size)};
    own.button.is_invisible = true;
    return {own};
}

void Toggle::place(const Item& item, ScreenBuilder& screen) const {
    const Blocks blocks = Blocks::fitting(track_of(item).size());
    const std::optional<Rect> area = blocks.area_in(track_of(item), Align::middle, item, screen);
    if (!area)
        return;
    if (blocks.count.width < 2)
        return screen.source().error(item.at, "this toggle has no room for its knob to move", "make it wider");
    const Rect rim{area->x - toggle_rim, area->y - toggle_rim, area->width + 2 * toggle_rim,
                   area->height + 2 * toggle_rim};
    screen.warn_if_off_screen(item, rim);
    const auto on_track = [&](Rgba track) {
        const bool is_nearly_white = track.r + track.g + track.b > 660;
        return blocks.colored(is_nearly_white ? black : white, track);
    };
    screen.add_live_labels(item, *area, *area, {on_track(background), on_track(color)});
    screen.add_rounded_box(item, rim, {.fill = background, .radius = 2 * toggle_rim + 1});

    intelligent::LabelData at_first = on_track(background);
    at_first.text = ToggleShape(blocks, "").characters_for({.text = first_state_of(item)});
    screen.add(item, ObjectType::label, *area, at_first);
}

} // namespace idisp::layout
