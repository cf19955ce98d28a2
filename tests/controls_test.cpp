// Buttons that adjust a number or submit an entry.
#include "fed_panel.hpp"
#include "idisp/panel/saved_state.hpp"

#include <deque>

namespace idisp::test {
namespace {

std::string stepper(const std::string& number_keys, const std::string& by = "0.5") {
    return screen_of(format_text(R"({{"type": "number", "name": "goal", "x": 0, "y": 0, {0}}},
        {{"type": "button", "name": "up", "x": 0, "y": 100, "text": "+", "adjust": "goal", "by": {1}}},
        {{"type": "button", "name": "down", "x": 200, "y": 100, "text": "-", "adjust": "goal", "by": -{1}}})",
                                 number_keys, by));
}

const char* const thermostat_keys = R"("min": 5, "max": 22, "source": "goal", "publish": "set", "availability": "up")";

TEST_SUITE("controls") {

    TEST_CASE("a step shows at once, is published, stops at the limit, and goes back unless it is confirmed") {
        FedPanel fed(stepper(thermostat_keys));
        CHECK(fed.press("up") == "");
        fed.live("goal", "21.3");
        CHECK(fed.press("up") == "goal 21.8: set <- 21.8");
        CHECK(fed.press("up") == "goal 22: set <- 22");
        CHECK(fed.press("up") == "");
        CHECK(fed.shows({"goal"}) == "22");
        fed.pass(5s);
        CHECK(fed.shows({"goal"}) == "21.3");

        fed.is_open = false;
        fed.press("down");
        CHECK(fed.shows({"goal"}) == "21.3");
        fed.pass(10s);
        CHECK(fed.press("down") == "");
    }

    TEST_CASE("a number beyond a limit goes only towards it, and not at all while its device is away") {
        FedPanel fed(stepper(thermostat_keys));
        fed.live("goal", "35");
        CHECK(fed.press("up") == "");
        CHECK(fed.press("down") == "goal 22: set <- 22");
        fed.live("up", "offline");
        CHECK(fed.press("down") == "");
    }

    TEST_CASE("quick touches add up, however they meet the device's answers") {
        for (int seed = 0; seed < 200; ++seed) {
            Random random(seed);
            FedPanel fed(stepper(thermostat_keys));
            fed.live("goal", "15");
            double wanted = 15;
            std::deque<std::string> unanswered;
            for (int presses = 6; presses > 0 || !unanswered.empty();) {
                if (presses > 0 && (unanswered.empty() || random.one_in(2))) {
                    const bool is_up = random.one_in(2);
                    wanted += is_up ? 0.5 : -0.5;
                    unanswered.push_back(split(fed.press(is_up ? "up" : "down"), ' ').back());
                    --presses;
                } else {
                    fed.live("goal", unanswered.front());
                    unanswered.pop_front();
                }
                REQUIRE(to_decimal(fed.shows({"goal"})) == wanted);
            }
            fed.pass(6s);
            REQUIRE(to_decimal(fed.shows({"goal"})) == wanted);
        }
    }

    TEST_CASE("if a device answers only the first of two touches, the number goes back to that") {
        FedPanel fed(stepper(thermostat_keys));
        fed.live("goal", "20");
        fed.press("up");
        fed.press("up");
        fed.live("goal", "20.5");
        fed.pass(5s);
        CHECK(fed.shows({"goal"}) == "20.5");
    }

    TEST_CASE("by, min and max are as shown, and the event is as the source has it") {
        FedPanel fed(stepper(R"("factor": 0.1, "max": 22)", "0.3"));
        fed.panel.set({"goal", "215"}, fed.now);
        CHECK(fed.press("up") == "goal 218");
        CHECK(fed.press("up") == "goal 220");

        FedPanel next(stepper(R"("factor": 0.1)"));
        const std::string saved = to_saved_text(fed.panel.state(), panel::Saving::while_running, {fed.now});
        Source file("state", as_bytes(saved));
        next.panel.inherit(panel::read_saved_state(file, {next.now}), next.now);
        CHECK(next.shows({"goal"}) == "220");
    }

    TEST_CASE("a button ends a keypad's entry under its own name, and OK then prints no secret") {
        const std::string layout = screen_of(R"({"type": "keypad", "name": "pin", "x": 230, "y": 10, "secret": true},
            {"type": "button", "name": "arm", "x": 0, "y": 0, "text": "Arm", "submit": "pin", "publish": "alarm",
             "payload": "{\"code\":{value}}"})");
        FedPanel fed(layout);
        CHECK(fed.press("arm") == "");
        for (const char* key : {"pin.0", "pin.7"})
            fed.press(key);
        CHECK(fed.press("arm") == R"(arm 07: alarm <- {"code":"07"})");
        CHECK(fed.press("pin.enter") == "");

        fed.press("pin.1");
        const auto enter = number_of(compile(layout).symbols.touchables("pin.enter").front()->id);
        CHECK(fed.panel.hear({.id = enter}, fed.now).value_or(panel::Event()).secrecy == panel::Secrecy::published);
    }

    TEST_CASE("a button needs an object that it can act on") {
        const auto problem = [](const std::string& keys) {
            return problems_and_hints(screen_of(R"({"type": "number", "name": "goal", "x": 0, "y": 0},
                {"type": "lamp", "name": "lamp", "x": 300, "y": 0},
                {"type": "button", "x": 0, "y": 100, "text": "a", )" +
                                                keys + "}"));
        };
        CHECK(contains(problem(R"("adjust": "gaol")"), R"(did you mean "goal")"));
        CHECK(contains(problem(R"("adjust": "lamp")"), R"(no number, label, bar or slider called "lamp")"));
        CHECK(contains(problem(R"("submit": "goal")"), R"(this screen has no keypad called "goal")"));
        CHECK(contains(problem(R"("by": 2)"), R"("by" needs an "adjust")"));
    }

    TEST_CASE("a style that has a toggle's payload can still be given to a number") {
        CHECK(problems(R"({"firmware": "spec", "styles": {"lamp": {"publish": "set", "payload": {"on": "1"}}},
            "screens": [{"objects": [{"type": "number", "x": 0, "y": 0, "style": "lamp"}]}]})") == "");
    }
}

} // namespace
} // namespace idisp::test
