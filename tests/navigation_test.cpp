#include "idisp/base/bytes.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

/// A layout on a simulated display, with a monitor that knows it.
class Panel {
public:
    Panel(const std::string& text, const intelligent::Firmware& firmware) : rig_(instant(firmware)) {
        layout::Compiled compiled = compile(text, "", {&firmware});
        rig_.deploy(compiled.content);
        wired_ = WiredPanel(compiled.symbols);
    }

    /// The events of a touch.
    std::string touch(Point point) {
        rig_.device.touch(point, rig_.clock.now());
        raw = rig_.listen(0s, sim::Channel::ext);
        rig_.listen(0s);
        Words events;
        for (const panel::Event& event : wired_.hear(as_bytes(raw), {}, {}))
            events.push_back(to_line(event));
        return join(events, "; ");
    }
    const Bitmap& frame() { return rig_.frame(); }

    std::string raw;

private:
    Rig rig_;
    WiredPanel wired_{{}};
};

/// The screen is divided into cells of 60x40, so that touch areas do not overlap.
Point corner_of(int cell) {
    return {cell % 8 * 60, 40 + cell / 8 * 40};
}

std::string button_in(int cell, const std::string& name, std::optional<int> target = {}) {
    return format_text(
        R"({{"type": "{}button", {}"name": "{}", "x": {}, "y": {}, "width": 58, "height": 38, "text": "{}"}},)",
        target ? "screen" : "", target ? format_text("\"target\": {}, ", *target) : "", name, corner_of(cell).x,
        corner_of(cell).y, cell);
}

std::string layout_of(const Words& screens) {
    return R"({"screens": [{"objects": [)" + join(screens, R"(]}, {"objects": [)") + "]}]}";
}

struct RandomScreens {
    Words screens;
    /// For each screen, a point on each touchable. A screenbutton to its own screen has none: it takes no touches.
    std::vector<std::vector<Point>> points;

    explicit RandomScreens(Random& random)
        : screens(static_cast<std::size_t>(random.between(2, 5))), points(screens.size()) {
        for (int screen = 0; screen < count_of(screens); ++screen)
            fill(random, screen);
    }

    void fill(Random& random, int screen) {
        std::string& objects = screens[static_cast<std::size_t>(screen)];
        std::vector<Point>& touchable = points[static_cast<std::size_t>(screen)];
        touchable.push_back({479, 319});
        int cell = 0;
        bool has_slider = false;
        constexpr int below_knobs = 32; // where sliders share a bitmap, only that firmware cannot mend their way
        for (int places = random.between(8, 20), left = random.between(5, 70); left > 0; --left) {
            const std::string name = format_text("o{}_{}", screen, left);
            const int target = random.between(0, count_of(screens) - 1);
            const int steps = (target - screen + count_of(screens)) % count_of(screens);
            const int kind = random.between(0, 5);
            if (kind <= 1 && cell < 48 && places >= (kind == 0 ? 1 : steps)) {
                places -= kind == 0 ? 1 : steps;
                if (kind == 0 || steps > 0)
                    touchable.push_back({corner_of(cell).x + 9, corner_of(cell).y + 9});
                objects += button_in(cell++, name, kind == 0 ? std::nullopt : std::optional(target));
            } else if (kind == 2 && places > 0 && !std::exchange(has_slider, true)) {
                --places;
                touchable.insert(touchable.end(), {{21, 9}, {250, 9}});
                objects += format_text(
                    R"({{"type": "slider", "name": "{}", "x": 20, "y": 0, "height": 36, "radius": 0, "max": 5}},)",
                    name);
            } else {
                objects += format_text(
                    R"({{"type": "rectangle", "x": {}, "y": {}, "width": 70, "height": 30, "color": "#{}"}},)",
                    random.between(0, 400), random.between(below_knobs, 280), to_hex(random.bytes(3)));
            }
        }
    }
};

TEST_SUITE("navigation") {
    TEST_CASE("any touches give the same frames and named events on the published firmware as by the document") {
        int screen_changes = 0;
        for (int seed = 0; seed < 40 / std::min(thinning, 4); ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            const RandomScreens panel(random);
            Panel documented(layout_of(panel.screens), intelligent::documented_firmware);
            Panel published(layout_of(panel.screens), intelligent::published_firmware);
            std::size_t screen = 0;
            for (int touches = 0; touches < 25; ++touches) {
                REQUIRE(published.frame() == documented.frame());
                const std::vector<Point>& points = panel.points[screen];
                const Point point = points[static_cast<std::size_t>(random.between(0, count_of(points) - 1))];
                const std::string events = documented.touch(point);
                CHECK(published.touch(point) == events);
                screen = events.starts_with("screen") ? static_cast<std::size_t>(events.back() - '0') : screen;
                screen_changes += events.starts_with("screen") ? 1 : 0;
            }
        }
        CHECK(screen_changes > 150 / thinning);
    }

    TEST_CASE("a jump passes screens under an id that the header names, and a button to its own screen does nothing") {
        const std::string text = layout_of({button_in(0, "far", 3) + button_in(1, "here", 0), "", "", ""});
        Panel panel(text, intelligent::published_firmware);
        CHECK(panel.touch({70, 50}).empty());
        CHECK(panel.touch({10, 50}) == R"(screen id=31859 name="far" value=3)");
        CHECK(panel.raw == "Type:5 ID:9999 Value:1 \n\rType:5 ID:9999 Value:2 \n\rType:5 ID:31859 Value:3 \n\r");
        CHECK(layout::id_header(compile(text, "", {&intelligent::published_firmware}))
                  .ends_with("#define IDISP_PASSING_ID 9999\n"));
    }

    TEST_CASE("too many touch places are added up, with an order of screens that would fit") {
        const auto complaint = [](int buttons) {
            std::string first = button_in(0, "far", 2);
            for (int i = 1; i <= buttons; ++i)
                first += button_in(i, format_text("b{}", i));
            Source source("ui.json", as_bytes(layout_of({first, button_in(0, "on", 2), button_in(0, "back", 1)})));
            error_of([&] { layout::compile(source, "", {&intelligent::published_firmware}); });
            return source.diagnostics().empty()
                       ? ""
                       : source.diagnostics()[0].message + " | " + source.diagnostics()[0].hint;
        };
        CHECK(complaint(18).empty());
        CHECK(complaint(19) ==
              "firmware 2022-05 has 20 touch places on a screen, and this one needs 21: 19 for 19 "
              "buttons + 2 for 1 screenbutton to screen 2 | "
              "a screenbutton needs one touch place for each step forwards to its target; everything fits with the "
              "screens in the order 0, 2, 1");
        CHECK(contains(complaint(20), "no other order of the screens fits either"));
    }

    TEST_CASE("a slider's scaled value is the knob's place, whatever the firmware makes of it") {
        Panel panel(screen_of(R"({"type": "slider", "x": 20, "y": 0, "width": 262, "min": 10, "max": 30})"),
                    intelligent::published_firmware);
        CHECK(panel.touch({25, 9}) == "slider id=0 value=0 scaled=10");
        CHECK(panel.touch({90, 9}) == "slider id=0 value=25 scaled=15");
        CHECK(panel.touch({142, 9}) == "slider id=0 value=51 scaled=20.2");
        CHECK(panel.touch({270, 9}) == "slider id=0 value=100 scaled=30");
    }

    TEST_CASE("a slider without a range is corrected too, and one that always reports 100 gives no event") {
        const auto slider = [](int x, int width) {
            return screen_of(
                format_text(R"({{"type": "slider", "x": {}, "y": 0, "width": {}, "height": 36}})", x, width));
        };
        Panel wide(slider(20, 400), intelligent::published_firmware);
        CHECK(wide.touch({24, 9}) == "slider id=0 value=0");
        CHECK(wide.touch({209, 9}) == "slider id=0 value=50");
        CHECK(wide.touch({415, 9}) == "slider id=0 value=100");
        Panel dead(slider(240, 233), intelligent::published_firmware);
        CHECK(dead.touch({250, 9}).empty());
        CHECK(dead.raw == "Type:6 ID:0 Value: 100\n\r");
    }

    TEST_CASE("a slider with a step gives the nearest one, and its range must be whole steps") {
        const auto slider = [](const std::string& keys) {
            return screen_of(R"({"type": "slider", "x": 20, "y": 0, "width": 262, )" + keys + "}");
        };
        Panel dimmer(slider(R"("max": 254, "step": 1)"), intelligent::published_firmware);
        CHECK(dimmer.touch({142, 9}) == "slider id=0 value=51 scaled=130");
        CHECK(dimmer.touch({270, 9}) == "slider id=0 value=100 scaled=254");
        Panel coarse(slider(R"("step": 20)"), intelligent::published_firmware);
        CHECK(coarse.touch({142, 9}) == "slider id=0 value=51 scaled=60");
        for (const std::string step : {"0", "-1", "3", "101", "0.00001"})
            CHECK(contains(problems(slider(R"("step": )" + step)), "do not lead from 0 to 100"));
    }
}

} // namespace
} // namespace idisp::test
