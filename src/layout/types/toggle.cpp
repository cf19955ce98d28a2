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
constexpr Size themed_toggle_size{76, 44};

/// The characters for each state. Without a value there is no knob.
struct Knobs {
    Bytes none;
    Bytes off;
    Bytes on;
};

Bytes square_knob(Blocks blocks, bool is_at_right) {
    const Size count = blocks.count;
    const int side_margin = count.width >= 8 ? 1 : 0;
    const int top_margin = count.height >= 3 ? 1 : 0;
    return blocks.drawing([&](int column, int half_row) {
        const int from_its_end = is_at_right ? count.width - 1 - column : column;
        const bool is_across = from_its_end >= side_margin && from_its_end < count.width / 2;
        return is_across && half_row >= top_margin && half_row < 2 * count.height - top_margin;
    });
}

/// The live part of a toggle, in which its knob moves.
struct Track {
    Rect room;
    Blocks blocks;
    Knobs knobs;
    bool lets_the_knob_move = false;
};

Track track_of(const Item& item, bool is_round) {
    Track track;
    if (is_round) {
        const Rect box = item.box(themed_toggle_size);
        track.room = box.inset(divide_up(box.height, 8)); // its corners stay within the round ends
        track.blocks = Blocks::finest(track.room.size());
        const int travel = track.blocks.count.width - track.blocks.disc_columns();
        track.knobs = {.none = {}, .off = track.blocks.disc(0), .on = track.blocks.disc(travel)};
        track.lets_the_knob_move = travel >= 2;
    } else {
        track.room = item.box(toggle_size).inset(toggle_rim);
        track.blocks = Blocks::fitting(track.room.size());
        track.knobs = {.none = {}, .off = square_knob(track.blocks, false), .on = square_knob(track.blocks, true)};
        track.lets_the_knob_move = track.blocks.count.width >= 2;
    }
    track.knobs.none = track.blocks.drawing([](int /*column*/, int /*half_row*/) { return false; });
    return track;
}

class ToggleShape final : public LiveShape {
public:
    explicit ToggleShape(Knobs knobs) : knobs_(std::move(knobs)) {}

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override {
        const std::string state = state_in(live);
        if (state.empty())
            return knobs_.none;
        return state == "on" ? knobs_.on : knobs_.off;
    }

    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> /*row*/) const override {
        if (view.characters.empty())
            return "";
        for (const char* state : {"on", "off", ""})
            if (view.characters == as_text(characters_for({.text = state})) && view.look == look_for({.text = state}))
                return state;
        return "?";
    }

    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override {
        return reading(view, std::nullopt) == state_in(live);
    }

    [[nodiscard]] std::vector<HeaderConstant> constants() const override { return {}; }
    [[nodiscard]] Recipe recipe() const override { return {.kind = Recipe::Kind::toggle}; }
    [[nodiscard]] Words further_looks() const override { return {"on"}; }
    [[nodiscard]] int look_for(const LiveText& live) const override { return state_in(live) == "on" ? 1 : 0; }
    [[nodiscard]] Words choices() const override { return {"on", "off"}; }
    [[nodiscard]] panel::Keeps keeps() const override { return panel::Keeps::state; }

    [[nodiscard]] std::string remember(const panel::Value& value, panel::Kept& kept, Time /*now*/) const override {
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

    Knobs knobs_;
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
    toggle.is_round = keys.theme().is_chosen();
    toggle.color = keys.color("color").value_or(keys.theme().accent);
    toggle.background = keys.background().value_or(keys.theme().track);
    toggle.sample = read_sample(keys, ToggleShape({}));
    return toggle;
}

void Toggle::describe(const Item& item, const intelligent::Firmware& /*firmware*/, Target& target) const {
    const Track track = track_of(item, is_round);
    target.shape = std::make_shared<ToggleShape>(track.knobs);
    target.form = format_text("a toggle of {} blocks", to_text(track.blocks.count));
    if (sample)
        target.set_sample(*sample);
    else if (item.feeds.front().source.empty())
        target.set_sample("off");
}

std::vector<OwnButton> Toggle::buttons(const Item& item) const {
    OwnButton own{.key = "toggle", .name = item.name, .box = item.box(is_round ? themed_toggle_size : toggle_size)};
    own.button.is_invisible = true;
    return {own};
}

void Toggle::place(const Item& item, ScreenBuilder& screen) const {
    const Track track = track_of(item, is_round);
    const std::optional<Rect> area = track.blocks.area_in(track.room, Align::middle, item, screen);
    if (!area)
        return;
    if (!track.lets_the_knob_move)
        return screen.source().error(item.at, "this toggle has no room for its knob to move", "make it wider");
    const Rect body = is_round ? item.box(themed_toggle_size) : area->inset(-toggle_rim);
    screen.warn_if_off_screen(item, body);

    const auto knob_on = [&](Rgba fill) {
        const bool is_nearly_white = fill.r + fill.g + fill.b > 660;
        return track.blocks.colored(is_nearly_white ? black : white, fill);
    };
    intelligent::LabelData off = is_round ? track.blocks.colored(screen.theme().off, background) : knob_on(background);
    const intelligent::LabelData on = is_round ? track.blocks.colored(color, background) : knob_on(color);
    screen.add_live_labels(item, *area, *area, {off, on});
    screen.add_rounded_box(item, body, {.fill = background, .radius = is_round ? body.height / 2 : 2 * toggle_rim + 1});
    off.text = track.knobs.none; // the display cannot know its state
    screen.add(item, ObjectType::label, *area, off);
}

} // namespace idisp::layout
