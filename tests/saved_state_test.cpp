#include "idisp/run/state/saver.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

std::string kept_layout() {
    return screen_of(
        R"({"type": "interactivelabel", "name": "v", "id": 1, "x": 300, "y": 0, "chars": 4, "placeholder": "--", "stale": 60},
        {"type": "interactivelabel", "name": "plain", "x": 300, "y": 20, "chars": 4},
        {"type": "interactivelabel", "name": "door", "x": 300, "y": 30, "chars": 4, "source": "door"},
        {"type": "interactivelabel", "id": 9, "x": 300, "y": 40, "chars": 4},
        {"type": "toggle", "name": "t", "x": 300, "y": 50},
        {"type": "toggle", "name": "far", "x": 380, "y": 50, "source": "far", "publish": "far/set"},
        {"type": "chart", "name": "c", "x": 260, "y": 200, "every": 100},
        {"type": "keypad", "name": "pin", "x": 0, "y": 0, "secret": true})");
}

void touch_kept(panel::Panel& panel, const Words& names, Time now) {
    const layout::SymbolTable symbols = compile(kept_layout()).symbols;
    for (const std::string& name : names)
        panel.hear(panel::Event{.id = number_of(symbols.touchables(name).front()->id)}, now);
}

panel::Panel restored(const std::string& text, panel::Moment now, const std::string& layout = kept_layout()) {
    Source source("state", as_bytes(text));
    panel::Panel panel = panel_for(layout);
    panel.inherit(panel::read_saved_state(source, now), now.time);
    return panel;
}

std::string kept_text(const panel::Panel& panel, const std::string& name) {
    for (const panel::Known& known : panel.state().values)
        if (known.value.target == name && !known.has_expired)
            return known.value.text;
    return "none";
}

TEST_SUITE("saved state") {

    TEST_CASE("values come back with their age, though the computer's own clock has started anew") {
        constexpr Duration saved_on = 1'800'000'000s;
        panel::Panel first = panel_for(kept_layout());
        first.set({"v", "\"21\""}, Time(1000s));
        first.set({"c", "10"}, Time(1000s));
        first.set({"far", "off"}, Time(1000s));
        touch_kept(first, {"t", "far", "pin.7", "pin.7", "pin.7"}, Time(1009s));
        const std::string text = to_saved_text(first.state(), panel::Saving::while_running, {Time(1010s), saved_on});
        CHECK(!contains(text, "pin"));

        panel::Panel second = restored(text, {Time(5s), saved_on + 20s});
        CHECK(kept_text(second, "v") + kept_text(second, "t") + kept_text(second, "far") == "\"21\"onnone");
        CHECK(second.next_expiry() == Time(35s));
        touch_kept(second, {"t"}, Time(6s));
        second.set({"c", "30"}, Time(6s));
        CHECK(kept_text(second, "t") + kept_text(second, "c") == "off;20.000000000");

        for (const Duration calendar : {saved_on + 51s, saved_on - 1h}) {
            panel::Panel late = restored(text, {Time(5s), calendar});
            CHECK(contains(drain(late, Time(5s)), "s1 --  ;"));
        }
    }

    TEST_CASE("a value without stale comes back only if it cannot have changed") {
        panel::Panel first = panel_for(kept_layout());
        first.set({"plain", "a"}, {});
        first.set({"9", "b"}, {});
        panel::Line door{.target = "door",
                         .text = "shut",
                         .kind = panel::Line::Kind::message,
                         .connection = panel::ConnectionId{1},
                         .is_retained = true};
        first.set(door, {});
        const auto texts_of = [](const panel::Panel& panel) {
            return kept_text(panel, "plain") + " " + kept_text(panel, "9") + " " + kept_text(panel, "door");
        };
        const auto saved = [](const panel::Panel& panel, panel::Saving saving) {
            return to_saved_text(panel.state(), saving, {});
        };

        const panel::Panel after_a_kill = restored(saved(first, panel::Saving::while_running), {});
        CHECK(texts_of(after_a_kill) == "none none none");
        CHECK(texts_of(restored(saved(after_a_kill, panel::Saving::at_the_end), {})) == "none none none");

        const std::string at_the_end = saved(first, panel::Saving::at_the_end);
        panel::Panel second = restored(at_the_end, {});
        CHECK(texts_of(second) == "a b none");
        door.is_replayed = true;
        second.set(door, {});
        CHECK(texts_of(second) == "a b shut");

        panel::Panel changed = restored(at_the_end, {}, kept_layout() + "\n");
        CHECK(!contains(drain(changed), "s9 "));
    }

    TEST_CASE("a clock that is set forward ages what the file has brought back, and no later value") {
        panel::Panel first = panel_for(kept_layout());
        first.set({"v", "21"}, {});
        const std::string text = to_saved_text(first.state(), panel::Saving::at_the_end, {});
        panel::Panel second = restored(text, {Time(5s), 1s});
        second.age(Time(5s), 30s, Time(6s));
        CHECK(second.next_expiry() == Time(34s));
        second.age(Time(5s), 1h, Time(7s));
        CHECK(kept_text(second, "v") == "none");
        second.set({"v", "22"}, Time(8s));
        second.age(Time(5s), 1h, Time(9s));
        CHECK(kept_text(second, "v") == "22");
    }

    TEST_CASE("a file of version 1 opens, and one that is cut short or newer does not") {
        const std::string text = R"({"idisp_state": 1, "values": [
            {"name": "gone", "type": "value", "text": "1", "time": 5},
            {"name": "c", "type": "chart", "text": "1;2", "time": 5, "points": "1;2", "since": 5, "sum": 2, "count": 1}]})";
        CHECK(kept_text(restored(text, {Time(), 9s}), "c") == "1;2");
        for (std::size_t length = 0; length < text.size(); ++length)
            CHECK(error_of([&] { restored(text.substr(0, length), {}); }).starts_with("2: "));
        CHECK(contains(error_of([] { restored(R"({"idisp_state": 2, "values": []})", {}); }), "has version 2"));
    }

    TEST_CASE("the state is saved within a second of a touch, and otherwise seldom") {
        run::SaveTimes times{Time()};
        CHECK(times.next() == Time(5min));
        for (Time now(10s); now < Time(10s + 500ms); now += 100ms)
            times.note_touch(now);
        CHECK(times.next() < Time(11s));
        times.note_saved(times.next());
        CHECK((times.next() > Time(15s + 400ms) && times.next() < Time(17s)));
        times.note_saved(times.next());
        CHECK(times.next() > Time(5min));
    }
}

} // namespace
} // namespace idisp::test
