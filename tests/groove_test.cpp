// Sliders that show their value.
#include "fed_panel.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

std::string groove(const std::string& name, Rect box, const std::string& more = "") {
    return format_text(R"({{"type": "slider", "name": "{0}", "source": "{0}", "x": {1}, "y": {2}, "width": {3},
        "height": {4} {5}}})",
                       name, box.x, box.y, box.width, box.height, more);
}

/// Drags a finger along the groove. It must give rising values from 0 to 100, each near the finger, and leave no mark.
void check_drag(ObjectBench& bench, const std::string& name, Rect box) {
    int last = 0;
    for (int x = box.x; x < box.right() + 6; x += 7) {
        const int finger = std::min(x, box.right() - 1);
        INFO(name, " at ", finger);
        const auto value = static_cast<int>(to_integer(bench.touch({finger, box.y + box.height / 2})).value_or(-1));
        REQUIRE(value >= last);
        REQUIRE((x > box.x || value == 0));
        REQUIRE(std::abs(box.x + box.width * value / 100 - finger) <= 46);
        last = value;
        const Bitmap after_touch = bench.rig.frame();
        bench.send({name + " 0"});
        bench.send({format_text("{} {}", name, value)});
        REQUIRE(after_touch == bench.rig.frame());
    }
    CHECK(last == 100);
    bench.send({name + " unknown"});
}

TEST_SUITE("grooves") {

    TEST_CASE("sliders of any widths share a layout, and a drag leaves only its value") {
        for (int seed = 0; seed < 12 / thinning + 2; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            std::vector<Rect> boxes;
            Words sliders;
            for (int row = 0; row < 2; ++row) {
                const int x = random.between(78, 300);
                boxes.push_back({x, 20 + 100 * row, random.between(100, 478 - x), random.between(30, 60)});
                sliders.push_back(groove(format_text("s{}", row), boxes.back(), R"(, "radius": 30)"));
            }
            ObjectBench bench(join(sliders, ","), seed % 4 == 0 ? "spec" : "2022-05");
            CHECK(bench.compiled.warnings.empty());
            const Bitmap empty = bench.rig.frame();
            check_drag(bench, "s0", boxes[0]);
            check_drag(bench, "s1", boxes[1]);
            CHECK(bench.rig.frame() == empty);
        }
    }

    TEST_CASE("a touch that leaves the value as it is still has its mark painted over") {
        ObjectBench bench(groove("s", {20, 20, 233, 42}, R"(, "step": 100)"));
        bench.send({"s 100"});
        const Bitmap full = bench.rig.frame();
        CHECK(bench.touch({170, 40}) == "100");
        CHECK(bench.rig.frame() == full);
    }

    TEST_CASE("a slider that lies too far left for another is cut, with a word on where they can lie") {
        const std::string sliders = groove("a", {20, 20, 200, 42}) + "," + groove("b", {260, 100, 200, 42});
        const std::string problem = problems_and_hints(screen_of(sliders, "2022-05"));
        CHECK(contains(problem, "warning: on firmware 2022-05, this layout's sliders can lie only from x 74 to 460"));
        CHECK(contains(problem, "to start at x 20, let every slider end by x 253"));
        CHECK(problems(screen_of(sliders, "spec")) == "");
        ObjectBench bench(sliders);
        check_drag(bench, "a", {74, 20, 146, 42});
    }

    TEST_CASE("its events undo its factor, and its thresholds colour it") {
        ObjectBench bench(groove("s", {20, 20, 233, 42},
                                 R"(, "max": 10, "factor": 0.1, "thresholds": [{"from": 8, "color": "red"}])"));
        CHECK(bench.touch({250, 40}) == "100");
        CHECK(bench.reads("s") == "10");
        CHECK(bench.pixels_in("red") > 0);
    }

    TEST_CASE("a slide that is not confirmed goes back, and a button can adjust a slider") {
        FedPanel fed(screen_of(groove("s", {20, 20, 233, 42}, R"(, "publish": "set")") +
                               R"(, {"type": "button", "name": "up", "x": 0, "y": 100, "adjust": "s", "by": 30})"));
        fed.live("s", "50");
        CHECK(fed.press("s.end") == "s 100: set <- 100");
        fed.pass(5s);
        CHECK(fed.press("up") == "s 80: set <- 80");
        CHECK(fed.press("up") == "s 100: set <- 100");
    }

    TEST_CASE("another slider that changes what this one's reports mean changes its id") {
        const auto id_beside = [](const std::string& other) {
            const std::string layout = screen_of(groove("s", {80, 20, 150, 42}) + "," + other, "2022-05");
            return compile(layout).symbols.touchables("s").front()->id;
        };
        CHECK(id_beside(groove("t", {80, 90, 100, 42})) == id_beside(groove("t", {100, 90, 120, 42})));
        CHECK(id_beside(groove("t", {80, 90, 100, 42})) != id_beside(groove("t", {80, 90, 300, 42})));
    }
}

} // namespace
} // namespace idisp::test
