// A machine's panel with a file of names and no program: limits, bits, keys, pages and the panel's status.
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"
#include "named_panel.hpp"

namespace idisp::test {
namespace {

const char* const alarm_bits = R"("low": {"value": "0x080000", "bit": 0, "publish": "low"},
    "hot": {"value": "0x080000", "bit": 15, "stale": 30})";

std::string problem_in_names(const std::string& targets) {
    Source source("names.json", as_bytes(R"({"targets": {)" + targets + "}}"));
    succeeds([&] { return read_names(source, "topway", *protocols::find_protocol("topway").dialect({})); });
    const std::vector<Diagnostic> problems = source.diagnostics();
    return problems.empty() ? "" : problems.front().message;
}

TEST_SUITE("machine") {

    TEST_CASE("an entry outside its limits gives no event, and is undone") {
        for (const auto& [protocol, place, object] :
             {std::tuple{"topway", "0x080000", "0x080000"}, {"winstar", "0:4", "4"}}) {
            NamedPanel panel(protocol, format_text(R"("goal": {{"value": "{}", "decimals": 1, "factor": 10, "min": 5,
                "max": 30, "publish": "goal", "placeholder": -1}})",
                                                   place));
            const Command& run = panel.start_run("b");
            const Command& monitor = panel.start_monitor();
            for (const auto& [entry, after] : {std::pair{"301", "-1"}, {"300", "300"}, {"49", "300"}, {"50", "50"}}) {
                panel.emit(format_text("value {} {}", object, entry));
                CHECK(panel.holds() == after);
            }
            CHECK(run.events == Words{"goal 3", "goal 0.5"});
            CHECK(monitor.events == run.events);
            CHECK(panel.published == Words{"b 3", "b 0.5"});
        }
    }

    TEST_CASE("a refused entry does not stay, even if the number before it is not known") {
        NamedPanel panel("topway", R"("goal": {"value": "0x080000", "max": 250, "placeholder": "keep"})");
        panel.start_run();
        panel.emit("value 0x080000 3000");
        CHECK(panel.holds() == "-32768");
    }

    TEST_CASE("an entry for a device that is away is undone") {
        NamedPanel panel("topway", R"("goal": {"value": "0x080000", "availability": "up", "placeholder": 0})");
        const Command& run = panel.start_run();
        panel.send({"up", "offline"});
        panel.emit("value 0x080000 7");
        CHECK((panel.holds() == "0" && run.events.empty()));
    }

    TEST_CASE("bits share a variable, each with its own value and its own time") {
        NamedPanel panel("topway", alarm_bits);
        panel.start_run();
        panel.send({"hot", "on"});
        CHECK(panel.holds() == "-32768");
        panel.send({"low", "true"});
        panel.reset(3s);
        CHECK(panel.holds() == "-32767");
        panel.run_for(30s);
        CHECK(panel.holds() == "1");
    }

    TEST_CASE("the bits of two variables stay apart, beside other values") {
        NamedPanel panel("topway", std::string(alarm_bits) + R"(, "flow": {"value": "0x080004"},
            "door": {"value": "0x080002", "bit": 0}, "lid": {"value": "0x080002", "bit": 3})");
        panel.start_run();
        for (const char* name : {"low", "lid", "door"})
            panel.send({name, "on"});
        panel.send({"flow", "7"});
        CHECK(to_text(*panel.device->state().find("values")) == R"({"0x080000":1,"0x080002":9,"0x080004":7})");
    }

    TEST_CASE("an entry gives an event for each bit that it changes, and keeps the bits without a name") {
        NamedPanel panel("topway", alarm_bits);
        const Command& run = panel.start_run("b");
        for (const char* entry : {"5", "4", "-32763"})
            panel.emit(format_text("value 0x080000 {}", entry));
        CHECK(run.events == Words{"low on", "low off", "hot on", "low on"});
        panel.send({"hot", "off"});
        CHECK(panel.holds() == "5");
    }

    TEST_CASE("bits go to the next holder, and without one a single bit is refused") {
        NamedPanel panel("topway", alarm_bits);
        CHECK(contains(panel.send({"low", "on"}).errors.at(0), "would clear the other bits"));
        Command& first = panel.start_run();
        panel.send({"low", "on"});
        panel.start_run();
        first.client->end(run::Ending::soon);
        panel.run_for(1s);
        panel.send({"hot", "on"});
        CHECK(panel.holds() == "-32767");
    }

    TEST_CASE("a key has a payload for its press and one for its release") {
        const char* const jog =
            R"("jog": {"key": "0:1", "publish": "jog", "payload": {"pressed": "go", "released": "stop"}},
            "ok": {"key": "0:2", "publish": "ok", "payload": {"released": "done"}})";
        NamedPanel topway("topway", jog);
        topway.start_run("b");
        topway.emit("key 0 1");
        topway.emit("key 0 2");
        NamedPanel winstar("winstar", jog);
        winstar.start_run("b");
        for (const char* event : {"value 1 1", "value 1 0", "value 2 1", "value 2 0"})
            winstar.emit(event);
        CHECK(topway.published == Words{"b go", "b stop", "b done"});
        CHECK(winstar.published == topway.published);
    }

    TEST_CASE("a key adjusts a value once, whether the project reports its press, its release or both") {
        NamedPanel panel("topway", R"("goal": {"value": "0x080000", "decimals": 1, "publish": "goal"},
            "up": {"key": "0:1", "adjust": "goal", "by": 0.5})");
        const Command& run = panel.start_run("b");
        panel.emit("key 0 1");
        panel.send({"goal", "20"});
        for (const char* event : {"key 0 1", "key 0 1 released", "key 0 1 pressed"})
            panel.emit(event);
        CHECK(panel.holds() == "215");
        CHECK(panel.published == Words{"b 20.5", "b 21", "b 21.5"});
        panel.send({"goal", "3276.5"});
        panel.emit("key 0 1");
        CHECK(run.events.size() == 3);
    }

    TEST_CASE("the page and the brightness follow their sources, and a page that the user turns to is published") {
        for (const char* protocol : {"topway", "winstar"}) {
            NamedPanel panel(protocol, "", {}, R"("page": {"source": "p", "publish": "is", "map": {"alarm": 3}},
                "brightness": {"source": "light", "factor": 0.3922},)");
            const Command& run = panel.start_run("b");
            const auto replay = [&](const std::string& topic, const std::string& payload) {
                run.client->give(
                    {topic, payload, panel::Line::Kind::message, false, panel::ConnectionId{7}, true, true});
                panel.run_for(2s);
            };
            replay("p", "ALARM");
            replay("light", "255");
            CHECK(panel.holds("page") == "3");
            CHECK(panel.holds(protocol == std::string("topway") ? "backlight" : "brightness") ==
                  (protocol == std::string("topway") ? "63" : "100"));
            panel.emit("page 1", 1s);
            replay("p", "ALARM"); // as after a new connection
            CHECK(panel.holds("page") == "1");
            CHECK(panel.published == Words{"b 1"});
        }
    }

    TEST_CASE("values that keep the line busy do not hide a change of page") {
        NamedPanel panel("topway", R"("v": {"value": "0x080000"})", {}, R"("page": {"publish": "is"},)");
        const Command& run = panel.start_run("b");
        panel.emit("page 1", 0s);
        for (int value = 0; value < 500; ++value) {
            run.client->give({"v", std::to_string(value)});
            panel.run_for(2ms);
        }
        CHECK(panel.published == Words{"b 1"});
    }

    TEST_CASE("a display counts as working until it has been silent for longer than a reset takes") {
        NamedPanel panel("topway", "");
        Command& run = panel.start_run();
        std::vector<bool> changes;
        run.hear = [&](const run::Packet& packet) {
            if (const auto* status = std::get_if<run::DisplayStatus>(&packet))
                changes.push_back(status->works);
        };
        panel.reset(5s);
        CHECK(changes.empty());
        for (int second = 0; second < 5; ++second)
            panel.reset(1s);
        panel.run_for(3s);
        CHECK(changes == std::vector{false, true});
    }

    TEST_CASE("mistakes in these keys are named") {
        const std::string bit = R"("a": {"value": "0x080000", "bit": 1}, )";
        CHECK(problem_in_names(bit + R"("b": {"value": "0x080000", "bit": 1})") == R"(0x080000 is called "a" already)");
        CHECK(problem_in_names(bit + R"("b": {"value": "0x080000"})") == R"(0x080000 is called "a" already)");
        CHECK(problem_in_names(R"("a": {"value": "0x080000", "bit": 16})") == R"("bit" cannot be 16)");
        CHECK(problem_in_names(R"("a": {"value": "0x080000", "min": 3, "max": 2})") == R"("max" is below "min")");
        CHECK(problem_in_names(bit + R"("k": {"key": "0:1", "adjust": "a"})") == R"(there is no number called "a")");
    }
}

} // namespace
} // namespace idisp::test
