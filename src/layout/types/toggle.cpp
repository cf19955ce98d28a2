#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/button.hpp"
#include "idisp/layout/types/looks.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {
namespace {

/// The characters for each state. Without a value there is no knob.
struct Knobs {
    Bytes none;
    Bytes off;
    Bytes on;
};

/// The live part of a toggle, in which its knob moves.
struct Track {
    Rect room;
    Blocks blocks;
    Knobs knobs;
    bool lets_the_knob_move = false;
};

Track track_in(Rect box) {
    constexpr int least_travel = 2;
    const Rect room = box.inset(divide_up(box.height, 8)); // its corners stay within the round ends
    Blocks blocks = Blocks::finest(room.size());
    while (blocks.count.height > 1 && blocks.count.width - blocks.disc_columns() < least_travel)
        --blocks.count.height;
    const int travel = blocks.count.width - blocks.disc_columns();
    const Bytes no_knob = blocks.drawing([](int /*column*/, int /*half_row*/) { return false; });
    return {room, blocks, {.none = no_knob, .off = blocks.disc(0), .on = blocks.disc(travel)}, travel > 0};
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

/// A switch: a fixed rim, a live track with its knob, and an invisible button over both.
struct Toggle : Details {
    Rgba color; ///< Only the knob takes it, as a message cannot colour the round ends.
    Rgba background;
    Size usual_size;

    static Toggle read(KeyReader& keys) {
        Toggle toggle;
        toggle.usual_size = keys.theme().toggle;
        toggle.color = keys.color("color").value_or(keys.theme().accent);
        toggle.background = keys.background().value_or(keys.theme().track);
        toggle.sample = read_sample(keys, ToggleShape({}));
        if (!toggle.sample && keys.feeds().front().sources.empty())
            toggle.sample = "off";
        return toggle;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const Rect body = item.box(usual_size);
        const Track track = track_in(body);
        const std::optional<Rect> area = track.blocks.area_in(track.room, Align::middle, item, screen);
        if (!area)
            return;
        if (!track.lets_the_knob_move)
            return screen.source().error(item.at, "this toggle has no room for its knob to move", "make it wider");
        screen.warn_if_off_screen(item, body);
        const Rgba knob = screen.theme().is_chosen() ? screen.theme().off : contrast_to(background);
        intelligent::LabelData off = track.blocks.colored(knob, background);
        screen.add_live_labels(item, *area, *area, {off, track.blocks.colored(color, background)});
        screen.add_rounded_box(item, body, {.fill = background, .radius = std::min(body.width, body.height) / 2});
        off.text = track.knobs.none; // the display cannot know its state
        screen.add(item, ObjectType::label, *area, off);
    }

    void describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        const Track track = track_in(item.box(usual_size));
        symbol.shape = std::make_shared<ToggleShape>(track.knobs);
        symbol.form = format_text("a toggle of {} blocks", to_text(track.blocks.count));
    }

    [[nodiscard]] std::vector<Item> members(const Item& item) const override {
        Button button;
        button.is_invisible = true;
        return {own_button(item, "toggle", item.name, item.box(usual_size), button)};
    }
};

} // namespace

ItemType toggle_type() {
    const Keys keys{
        Key::color("color", "The colour of its knob when it is on. Default: blue."),
        Key::color("background", "The colour of its track. Default: grey."),
        Key::of(ValueKind::text, "sample", "on or off, for previews."),
    };
    return read_as<Toggle>({.name = "toggle",
                            .sent_as = ObjectType::interactivelabel,
                            .keys = keys + live_keys() + panel::publish_keys({"on", "off"})});
}

} // namespace idisp::layout
