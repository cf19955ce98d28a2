#include "object_bench.hpp"

namespace idisp::test {
namespace {

const char* const two_way_switch = R"({"type": "toggle", "name": "t", "x": 0, "y": 0, "stale": 60, "source": "lamp",
    "publish": "lamp/set", "payload": {"on": "{\"state\":\"ON\"}"}})";

TEST_SUITE("publishing") {

    TEST_CASE("by default the payload is the value, or a button's name") {
        ObjectBench bench(R"({"type": "button", "name": "big red", "x": 300, "y": 0, "publish": "bell"},
            {"type": "toggle", "name": "t", "x": 300, "y": 99, "publish": "t"},
            {"type": "keypad", "name": "k", "x": 0, "y": 0, "publish": "limit", "payload": "{value} A"})");
        CHECK(bench.press({"big red", "t", "k.4", "k.enter"}) == "bell <- big red, t <- on, limit <- 4 A");
        bench.send({}, 1h);
        CHECK(bench.reads("t") == "on");
    }

    TEST_CASE("a value stays text inside a JSON payload") {
        const auto filled = [](const char* payload, const char* value) {
            const panel::Event event = panel::Publish{.topic = "t", .payload = payload}.added_to({.text = value});
            return event.publication.value_or(panel::Publication()).payload;
        };
        CHECK(filled(R"({"a\"": "{value}"})", "x\",\"b\":\"\n") == R"({"a\"": "x\",\"b\":\"\n"})");
        CHECK(filled(R"({"a":{value},"b":"{value}"})", "-1.5") == R"({"a":-1.5,"b":"-1.5"})");
        CHECK(filled("[{value}]", "1,2") == R"(["1,2"])");
        CHECK(filled("[{value}]", "007") == R"(["007"])");
        CHECK(filled("{value}", "\"{value}") == "\"{value}");
    }

    TEST_CASE("a toggle with a source is deployed without a knob") {
        ObjectBench bench(two_way_switch);
        const Bitmap deployed = bench.rig.frame();
        CHECK(bench.reads("t").empty());
        bench.send({"lamp OFF"});
        CHECK(bench.rig.frame() != deployed);
        bench.send({"lamp unavailable"});
        CHECK(bench.rig.frame() == deployed);
    }

    TEST_CASE("a touch shows at once, and is taken back unless the source confirms it") {
        ObjectBench bench(two_way_switch);
        const auto state_at = [&](Duration at) {
            bench.send({}, at);
            return bench.reads("t");
        };
        CHECK(bench.press({"t"}, 1s) == R"(lamp/set <- {"state":"ON"})");
        CHECK(state_at(5s) == "on");
        CHECK(state_at(6s).empty());

        bench.send({"lamp off"}, 10s);
        bench.press({"t", "t", "t"}, 20s);
        CHECK(state_at(24s) == "on");
        CHECK(state_at(25s) == "off");
        CHECK(state_at(70s).empty()); // the touches have not made the source's value younger

        bench.press({"t"}, 100s);
        CHECK(bench.send({"lamp ON"}, 101s) == 1);
        CHECK(state_at(150s) == "on");
        CHECK(bench.press({"t"}, 150s) == "lamp/set <- off");
    }

    TEST_CASE("a successor takes back a touch that is not confirmed") {
        panel::Panel first = panel_for(screen_of(two_way_switch));
        first.set({"lamp", "off"}, {});
        const auto id = compile(screen_of(two_way_switch)).symbols.touchables("t").front()->id;
        first.hear(panel::Event{.id = number_of(id)}, Time(1s));
        panel::Panel second = panel_for(screen_of(two_way_switch));
        second.inherit(first.state(), Time(2s));
        CHECK(second.state().values.at(0).value.text == "off");
        CHECK(!drain(second).empty());
    }

    TEST_CASE("wrong topics and payloads are found") {
        const auto with = [](const char* type, const char* keys) {
            return problems(screen_of(format_text(R"({{"type": "{}", "x": 0, "y": 0, {}}})", type, keys)));
        };
        CHECK(contains(with("slider", R"("publish": "a/+")"), "error: \"a/+\" is no topic to publish on"));
        CHECK(contains(with("button", R"("publish": "a\u0000")"), "control codes"));
        CHECK(contains(with("button", R"("payload": "1")"), R"("payload" needs a "publish")"));
        CHECK(contains(with("button", R"("publish": "a", "payload": {"on": "1"})"), "must be a text"));
        CHECK(contains(with("toggle", R"("publish": "a", "payload": {"of": "1"})"), R"(has no key "of")"));
    }
}

} // namespace
} // namespace idisp::test
