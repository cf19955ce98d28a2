#include "idisp/base/charset.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/panel/number.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

const char* const status_label = R"({"type": "interactivelabel", "name": "status", "x": 0, "y": 0, "states": {
    "ok": {"text": "Charging", "color": "lime"}, "alarm": {"text": "\"??/", "background": "red"}}},)";

TEST_SUITE("live objects") {

    TEST_CASE("a format shows a number, and is checked when it is read") {
        const auto shown = [](const char* format, const char* text) {
            return panel::NumberFormat(format).applied_to(text);
        };
        CHECK(shown("%.1f°C", "21.46") == "21.5°C");
        CHECK(shown("%.1f", "-0.01") == "0.0");
        CHECK(shown("%.1f", "0.15") + shown("%.1f", "-0.25") + shown("%.2f", "1.005") == "0.2-0.31.01");
        CHECK(shown("%+05d%%", " 7.5") == "+0008%");
        CHECK(shown("{%-4d}", "-3") == "{-3  }");
        CHECK(shown("%d", "12:30") == "12:30");
        CHECK(shown("%.2f V", "3,3") == "3.30 V");
        CHECK(shown("%d W", "−1.2k") == "-1200 W");
        CHECK(shown("%.1f°C", "21,46 ℃") == "21.5°C");
        CHECK(shown("%d W", "1.2 kW") == "1.2 kW");
        CHECK(shown("%d W", "1,500") == "1,500");
        for (const char* wrong : {"%s", "%n", "%d %d", "%999999999d", "%.99f", "%*d", "%", "none"})
            CHECK(error_of([&] { shown(wrong, "1"); }).starts_with("2: "));
    }

    TEST_CASE("a state covers the last one whole, in one message") {
        ObjectBench bench(status_label);
        CHECK(bench.send({"status OK"}) == 1);
        const Bitmap charging = bench.rig.frame();
        bench.send({"status alarm"});
        CHECK((bench.pixels_in("lime") == 0 && bench.pixels_in("red") > 200));
        bench.send({"status ok"});
        CHECK(bench.rig.frame() == charging);
        CHECK(bench.reads("status") == "Charging");
        CHECK(error_of([&] { bench.send({"status alram"}); }) ==
              R"(2: "status" has no state "alram" | did you mean "alarm"?)");
        const int id = number_of(bench.compiled.symbols.live_symbols("status").front().id_for("alarm"));
        CHECK(contains(layout::id_header(bench.compiled),
                       format_text(R"(#define IDISP_MESSAGE_STATUS_ALARM "s{} \042\077\077\057    \015")", id)));
    }

    TEST_CASE("each row has the colour of its own threshold") {
        ObjectBench bench(
            R"({"type": "interactivelabel", "rows": ["a", "b"], "x": 0, "y": 0, "chars": 4, "format": ["%d", "%d%%"],
            "thresholds": [{"from": 80, "color": "red"}]})");
        CHECK(bench.send({"a 80", "b 79"}) == 2);
        CHECK(bench.reads("a") + bench.reads("b") == "8079%");
        CHECK(bench.send({"a 1", "b 2"}) == 1);
        CHECK(bench.pixels_in("red") == 0);
    }

    TEST_CASE("a value that is stale or unavailable looks as before the first") {
        ObjectBench bench(
            R"({"type": "interactivelabel", "name": "v", "x": 0, "y": 0, "placeholder": "n/a", "stale": 60},
            {"type": "lamp", "name": "lamp", "x": 0, "y": 30, "stale": 60},
            {"type": "bar", "name": "bar", "x": 0, "y": 70, "width": 50, "height": 8, "stale": 60})");
        const Bitmap without_values = bench.rig.frame();
        bench.send({"v 1", "lamp off", "bar 50"});
        bench.send({"v 1"}, 30s);
        CHECK(bench.send({}, 59s) == 0);
        CHECK(bench.send({}, 60s) == 2);
        CHECK(bench.reads("v") == "1");
        bench.send({}, 90s);
        CHECK(bench.rig.frame() == without_values);
        bench.send({"v 5", "lamp 1", "bar 9"}, 100s);
        bench.send({"v Unavailable", "lamp null", "bar nan"}, 100s);
        CHECK(bench.rig.frame() == without_values);
    }

    TEST_CASE("a touch turns a toggle over, and a text sets it") {
        ObjectBench bench(R"({"type": "toggle", "name": "pump", "x": 20, "y": 20})");
        CHECK(bench.reads("pump").empty());
        CHECK(bench.press({"pump", "pump"}) == "pump on, pump off");
        CHECK(bench.rig.frame() == preview(bench.compiled));
        bench.send({"pump TRUE"});
        CHECK(bench.reads("pump") == "on");
        CHECK(bench.press({"pump"}) == "pump off");
    }

    TEST_CASE("a keypad reports only whole entries within its range") {
        ObjectBench bench(R"({"type": "keypad", "name": "k", "x": 0, "y": 0, "min": 6, "max": 32, "decimals": 1},
            {"type": "interactivelabel", "name": "other", "x": 300, "y": 0, "background": "white"})");
        CHECK(bench.press({"k.enter", "k.5", "k.enter"}).empty());
        CHECK(bench.reads("k") == "6-32");
        CHECK(bench.press({"k.0", "k.7", "k.9", "k.erase", "k.point", "k.point", "k.5", "k.5", "k.enter"}) == "k 7.5");
        ObjectBench secret(R"({"type": "keypad", "name": "k", "x": 0, "y": 0, "secret": true})");
        secret.press({"k.0", "k.1"});
        CHECK(secret.reads("k") == "**");
        CHECK(secret.press({"k.enter"}) == "k 01");
    }

    TEST_CASE("a half-typed entry gives way to the value before it after 30 s") {
        ObjectBench bench(R"({"type": "keypad", "name": "k", "x": 0, "y": 0})");
        CHECK(bench.press({"k.2", "k.1", "k.enter", "k.9"}) == "k 21");
        bench.press({"k.9"}, 29s);
        bench.send({}, 58s);
        CHECK(bench.reads("k") == "99");
        bench.send({}, 59s);
        CHECK(bench.reads("k") == "21");
        bench.press({"k.9"}, 60s);
        CHECK(bench.press({"k.4", "k.enter"}, 90s) == "k 4");
    }

    TEST_CASE("a secret entry is a string in a payload and in JSON") {
        const std::string pad = R"({"type": "keypad", "name": "k", "x": 0, "y": 0, "secret": true)";
        ObjectBench bench(pad + R"(, "publish": "door", "payload": "{\"pin\": {value}}"})");
        CHECK(bench.press({"k.4", "k.2", "k.enter"}) == R"(door <- {"pin": "42"})");

        const layout::SymbolTable symbols = compile(screen_of(pad + R"(, "id": 1})")).symbols;
        panel::Panel panel(intelligent::panel_targets(symbols));
        const auto press = [&](const char* key) {
            return panel.hear(panel::Event{.id = number_of(symbols.touchables(key).front()->id)}, {});
        };
        press("k.7");
        panel.hear(panel::Event{.kind = panel::EventKind::screen, .id = 2, .value = 0}, {}); // forgets the 7
        press("k.4");
        CHECK(to_text(to_json(press("k.enter").value_or(panel::Event()))) ==
              R"({"event":"keypad","id":1,"name":"k","text":"4"})");
    }

    TEST_CASE("a chart's point is the mean of its time, and a silence is a gap") {
        ObjectBench bench(R"({"type": "chart", "name": "c", "x": 0, "y": 0, "every": 10, "color": "red"})");
        bench.send({"c 100", "c 0"}, 1s);
        CHECK(bench.reads("c") == "50");
        bench.send({"c 20"}, 25s);
        layout::Scene wanted = layout::Scene::of(bench.compiled);
        wanted.show_text("c", "50;;20", {});
        CHECK(bench.rig.frame() == render_screen(wanted, 0, Font::built_in()));
        CHECK(bench.pixels_in("red") == 10 * (32 + 16)); // the columns are 10 wide, and 64 high when full
    }

    TEST_CASE("without a theme, lamps and toggles keep their sizes, and small ones can be drawn") {
        const layout::Compiled compiled = compile(screen_of(R"({"type": "toggle", "x": 0, "y": 0},
            {"type": "lamp", "x": 0, "y": 50, "width": 10, "height": 8},
            {"type": "toggle", "x": 0, "y": 100, "width": 30, "height": 40})"));
        CHECK(compiled.symbols.screens()[0].objects[1].box.size() == Size{66, 38});
    }

    TEST_CASE("outlines, borders and the short names of sizes") {
        ObjectBench bench(R"({"type": "rectangle", "x": 0, "y": 0, "width": 40, "height": 40, "color": "blue"},
            {"type": "rectangle", "x": 0, "y": 0, "width": 40, "height": 40, "color": "transparent", "border": 2, "border_color": "0xFF0000"},
            {"type": "button", "x": 100, "y": 0, "width": 40, "height": 40, "radius": 0, "border": 1, "border_color": "lime"})");
        CHECK(bench.pixels_in("blue") == 36 * 36);
        CHECK(bench.pixels_in("red") == 40 * 40 - 36 * 36);
        CHECK(bench.pixels_in("lime") == 4 * 39);
        CHECK(contains(problems_and_hints(screen_of(R"({"type": "lamp", "x": 0, "y": 0, "w": 30})")),
                       R"(did you mean "width"?)"));
    }
}

} // namespace
} // namespace idisp::test
