#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "idisp/run/sharing/names.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

const char* const house = R"({"firmware": "spec", "screens": [
    {"objects": [{"type": "interactivelabel", "name": "temp", "id": 1, "x": 0, "y": 0, "chars": 5, "background": "white",
                  "stale": 60, "placeholder": "--"},
                 {"type": "interactivelabel", "name": "note", "id": 2, "x": 0, "y": 20, "chars": 3, "background": "white"},
                 {"type": "screenbutton", "name": "next", "id": 3, "x": 99, "y": 50, "target": 1}]},
    {"objects": [{"type": "interactivelabel", "name": "goal", "id": 5, "x": 0, "y": 0, "chars": 1, "background": "white"}]}]})";

std::string widgets_layout() {
    return screen_of(R"({"type": "toggle", "name": "pump", "x": 300, "y": 200},
        {"type": "keypad", "name": "k", "x": 0, "y": 0})");
}

void give(panel::Panel& panel, const Words& lines, Duration at = 0s) {
    for (const std::string& line : lines)
        panel.set(panel::parse_text_line(line), Time(at));
}

/// Touches a key of `widgets_layout`, and returns the event's text. Empty if there is no event.
std::string press_key(panel::Panel& panel, const std::string& name) {
    const int id = number_of(compile(widgets_layout()).symbols.touchables(name).front()->id);
    const panel::Event event = panel.hear(panel::Event{.id = id}, Time()).value_or(panel::Event());
    return event.text.value_or("");
}

/// The label of the next message, or "." if none is due.
std::string next_label(panel::Panel& panel, Time now) {
    const std::optional<panel::Message> message = panel.take({}, now);
    return message ? std::to_string(message->texts.front().place.label) : ".";
}

TEST_SUITE("panel") {

    TEST_CASE("after a screen change, the texts of that screen go again") {
        panel::Panel panel = panel_for(house);
        give(panel, {"temp old", "goal g", "1 new"});
        CHECK(drain(panel) == "s1 new  ;s5 g;");
        panel.hear({.kind = panel::EventKind::screen, .id = 3, .value = 1}, {});
        CHECK(drain(panel) == "s5 g;");
        panel.hear(panel::Redraw{.screen = 1, .follows_touch = true});
        CHECK(drain(panel).empty());
        panel.hear(panel::Redraw{});
        CHECK(drain(panel) == "s1 new  ;s5 g;");
    }

    TEST_CASE("a toggle works if a lamp has its name, and a keypad or a chart needs a name of its own") {
        const auto pair = [](const std::string& first, const std::string& second) {
            return format_text(R"({{"firmware": "spec", "theme": "dark", "screens": [
                {{"objects": [{{"type": "{}", "name": "v", "x": 0, "y": 0}},
                              {{"type": "screenbutton", "target": 1, "x": 300, "y": 0}}]}},
                {{"objects": [{{"type": "{}", "name": "v", "x": 0, "y": 0}}]}}]}})",
                               first, second);
        };
        const std::string layout = pair("lamp", "toggle");
        CHECK(problems(layout).empty());
        panel::Panel panel = panel_for(layout);
        const int id = number_of(compile(layout).symbols.touchables("v").front()->id);
        CHECK(panel.hear(panel::Event{.id = id}, Time()).value_or(panel::Event()).text == "on");

        CHECK(contains(problems(pair("number", "keypad")), "warning: \"v\" is the name of an earlier number"));
        CHECK(contains(problems(pair("chart", "number")), "cannot show the same text"));
        CHECK(problems(pair("chart", "chart")).empty());
    }

    TEST_CASE("changed texts go first, and unchanged ones are still repeated") {
        const auto run = [](Duration refresh, int changes_until) {
            panel::Panel panel(intelligent::panel_targets({}));
            panel.set_rules({.refresh = refresh, .keeps_order = false});
            std::string labels;
            for (int second = 0; second < 20; ++second) {
                give(panel, {format_text("1 {}", std::min(second, changes_until)), "2 same"});
                labels += next_label(panel, Time(second * 1s));
            }
            return labels;
        };
        CHECK(run(0s, 99) == "12111111111111111111");
        CHECK(run(2s, 99) == "12111112111112111112");
        CHECK(run(6s, 0) == "12....12....12....12");
    }

    TEST_CASE("a flood of quiet values does not starve a busy one") {
        panel::Panel panel(intelligent::panel_targets({}));
        panel.set_rules({.keeps_order = false});
        std::string labels;
        for (int second = 0; second < 15; ++second) {
            const Duration now = 100s + second * 1s;
            for (const char* text : {"a", "b", "c"})
                give(panel, {format_text("1 {}{}", text, second)}, now);
            give(panel, {format_text("{} new", second + 2)}, now);
            labels += next_label(panel, Time(now)) == "1" ? "B" : "q";
        }
        CHECK(labels == "BqqqqBqqqqBqqqq");
    }

    TEST_CASE("an urgent text goes first, also after a screen change") {
        panel::Panel panel = panel_for(screen_of(R"(
            {"type": "interactivelabel", "name": "plain", "x": 0, "y": 0, "background": "white"},
            {"type": "lamp", "name": "alarm", "id": 7, "x": 0, "y": 30, "urgent": true})"));
        give(panel, {"plain 1", "alarm on"});
        CHECK(next_label(panel, Time(1s)) == "7");
        panel.hear(panel::Redraw{0});
        CHECK(next_label(panel, Time(3s)) == "7");
    }

    TEST_CASE("a value whose label is gone comes back with it") {
        panel::Panel panel = panel_for(house);
        give(panel, {"note abc"});
        panel.retarget(intelligent::panel_targets(compile(screen_of("")).symbols), {});
        CHECK(drain(panel).empty());
        panel.retarget(intelligent::panel_targets(compile(house).symbols), {});
        CHECK(drain(panel) == "s2 abc;");
    }

    TEST_CASE("names that are handed over need no file to scale a slider") {
        run::Names names;
        {
            Folder folder;
            folder.write("track.png", Random(1).bitmap({140, 40}));
            const std::string slider =
                R"({"type": "slider", "id": 1, "x": 0, "y": 0, "image": "track.png", "max": 10})";
            names = run::names_of(compile(screen_of(slider, "2022-05"), folder.path()), folder.path() + "/a.json", "");
        }
        const auto scaled_by = [](const run::Names& used) {
            panel::Panel panel(run::targets_for(protocols::find_protocol("idisplay"), {}, used));
            const panel::Event touch{.kind = panel::EventKind::slider, .id = 1, .value = 50};
            return panel.hear(touch, {}).value_or(touch).scaled;
        };
        const layout::SliderScale scale =
            layout::SliderScale::of({0, 0, 140, 40}, intelligent::published_firmware, {{0, 10}});
        CHECK(scaled_by(names) == scale.scaled(scale.corrected(50)));
        names.measures = {};
        CHECK(scaled_by(names) != scale.scaled(scale.corrected(50)));
    }

    TEST_CASE("a toggle that a deploy has made a chart starts with no points") {
        panel::Panel panel = panel_for(widgets_layout());
        give(panel, {"pump on"});
        const std::string chart = screen_of(R"({"type": "chart", "name": "pump", "x": 0, "y": 0})");
        panel.retarget(intelligent::panel_targets(compile(chart).symbols), {});
        give(panel, {"pump 5"});
        CHECK(panel.state().values.at(0).value.text == ";5.000000000");
    }

    TEST_CASE("a changed layout keeps the values that still mean the same") {
        const auto carried = [](const std::string& before, const char* text, const std::string& after) {
            const auto layout = [](const std::string& keys) {
                return screen_of(R"({"name": "v", "x": 0, "y": 0, "background": "white", )" + keys + "}");
            };
            panel::Panel panel = panel_for(layout(before));
            panel.set({"v", text}, {});
            panel.retarget(intelligent::panel_targets(compile(layout(after)).symbols), {});
            return drain(panel).empty() ? "nothing" : panel.state().values.at(0).kept.text;
        };
        const std::string label = R"("type": "interactivelabel")";
        CHECK(carried(label, "TRUE", R"("type": "toggle")") == "on");
        CHECK(carried(R"("type": "toggle")", "on", label).empty());
        CHECK(carried(R"("type": "chart")", "1;2", label) == "nothing");
        CHECK(carried(label, "5", label + R"(, "source": "a")").empty());
        CHECK(carried(label + R"(, "source": "b")", "5", label + R"(, "source": "a")") == "nothing");
    }

    TEST_CASE("a successor sends only what was waiting, and a value stays as old as it was") {
        panel::Panel first = panel_for(house);
        give(first, {"temp 21"}, 10s);
        drain(first);
        give(first, {"note new"}, 20s);
        panel::Panel second = panel_for(house);
        second.inherit(first.state(), Time(30s));
        CHECK(drain(second, Time(69s)) == "s2 new;");
        CHECK(drain(second, Time(70s)) == "s1 --   ;");
    }

    TEST_CASE("an inherited value does not replace a newer one") {
        panel::Panel first = panel_for(house);
        give(first, {"temp old", "note old"}, 10s);
        panel::Panel second = panel_for(house);
        give(second, {"1 new"}, 11s);
        second.inherit(first.state(), Time(12s));
        CHECK(drain(second) == "s1 new  ;s2 old;");
    }

    TEST_CASE("a successor goes on with a toggle and with a half-typed number") {
        panel::Panel first = panel_for(widgets_layout());
        CHECK(press_key(first, "pump") + press_key(first, "k.4") == "on");
        panel::Panel second = panel_for(widgets_layout());
        second.inherit(first.state(), {});
        CHECK(press_key(second, "pump") == "off");
        press_key(second, "k.2");
        CHECK(press_key(second, "k.enter") == "42");
    }

    TEST_CASE("defaults wait a moment for values, and then go behind them") {
        panel::Panel panel = panel_for(house);
        panel.set_rules({.keeps_order = false});
        panel.blank_unknown(Time(10s));
        CHECK(drain(panel, Time(10s)).empty());
        give(panel, {"note new"}, 11s);
        CHECK(drain(panel, Time(11s)).starts_with("s2 new;s5 "));
    }

    TEST_CASE("after a redraw, a blank is neither sent again nor repeated") {
        panel::Panel panel = panel_for(house);
        panel.set_rules({.refresh = 10s, .keeps_order = false});
        give(panel, {"temp unavailable", "note abc"});
        CHECK(drain(panel) == "s1 --   ;s2 abc;");
        CHECK(drain(panel, Time(10s)) == "s1 --   ;s2 abc;");
        panel.hear(panel::Redraw{0});
        CHECK(drain(panel, Time(11s)) == "s2 abc;");
        CHECK(drain(panel, Time(30s)) == "s2 abc;");

        // The value that it replaces may still be waiting in the display, and would be drawn after the redraw.
        give(panel, {"temp 21"}, 31s);
        CHECK(drain(panel, Time(31s)) == "s1 21   ;");
        give(panel, {"temp"}, 32s);
        panel.hear(panel::Redraw{0});
        CHECK(drain(panel, Time(32s)) == "s2 abc;s1 --   ;");
    }

    TEST_CASE("what a panel does not know is blanked, until it learns of it") {
        panel::Panel first = panel_for(house);
        give(first, {"temp 21"}, 1s);
        drain(first);
        panel::Panel second = panel_for(house);
        give(second, {"note own"}, 2s);
        second.blank_unknown(Time(2s));
        CHECK(drain(second) == "s2 own;s5  ;s1 --   ;");
        second.inherit(first.state(), Time(3s));
        CHECK(drain(second) == "s1 21   ;");
    }
}

} // namespace
} // namespace idisp::test
