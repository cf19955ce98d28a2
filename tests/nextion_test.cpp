#include "idisp/base/bytes.hpp"
#include "named_panel.hpp"

namespace idisp::test {
namespace {

class NextionPanel : public NamedPanel {
public:
    explicit NextionPanel(const Words& faults = {})
        : NamedPanel("nextion", R"("temp": {"value": "home.n0"}, "title": {"text": "home.t0", "chars": 8},
              "trend": {"graph": "0:5:0", "min": 10, "max": 20}, "twin": {"value": "setup.n0"},
              "goal": {"value": "setup.h0", "id": 4}, "save": {"key": "1:3"})",
                     faults, R"("pages": ["home", "setup"],)") {
        adapter_lag = 200us;
    }

    /// As the project's own code would.
    void execute(const std::string& command, Duration then = 0s) {
        device->receive(sim::Channel::pc, as_bytes(command + "\xFF\xFF\xFF"), now());
        run_for(then);
    }

    void give(const Command& run, const std::string& name, const std::string& text, Duration then = 200ms) {
        run.client->give({name, text});
        run_for(then);
    }
};

TEST_SUITE("nextion") {
    TEST_CASE("at every level of bkcmd, values wait for their page, and are back within a second of its loading") {
        for (int level = 0; level <= 3; ++level) {
            INFO("bkcmd=", level);
            NextionPanel panel;
            panel.execute(format_text("bkcmd={}", level));
            const Command& run = panel.start_run();
            panel.give(run, "temp", "-1");
            panel.give(run, "twin", "2");
            CHECK(panel.reads("temp") == "-1");
            panel.emit("page 1", 0s);
            panel.give(run, "temp", "3", 700ms);
            CHECK(panel.reads("twin") == "2");
            panel.emit("page 0", 700ms);
            CHECK(panel.reads("temp") == "3");
            panel.emit("page 0", 1s); // the same page again
            CHECK(panel.reads("temp") == "3");
            panel.give(run, "page", "setup", 700ms);
            CHECK(panel.reads("twin") == "2");
            CHECK(join(run.events, "; ") + join(run.errors, "; ") == "page 1; page 0");
        }
    }

    TEST_CASE("a page that the project announces, at any moment, does not mix up the replies") {
        NextionPanel panel;
        Command& run = panel.start_run();
        panel.emit("page 1", 1s);
        for (int step = 0; step < 40; ++step) {
            run.events.clear();
            panel.give(run, "twin", std::to_string(step), step * 200us);
            panel.emit("print 6601FFFFFF", 3ms);
            panel.run_for(300ms);
            panel.touch("goal", std::to_string(100 + step), 300ms);
            CHECK(run.events == Words{format_text("goal {}", 100 + step)});
        }
        CHECK(run.errors.empty());
    }

    TEST_CASE("values that come in sleep are shown on waking, whether that is announced or not") {
        for (const bool is_announced : {true, false}) {
            NextionPanel panel;
            const Command& run = panel.start_run();
            is_announced ? panel.emit("sleep") : panel.execute("sleep=1", 100ms);
            panel.give(run, "temp", "5", 20s);
            CHECK(panel.reads("temp") == "-2147483648");
            is_announced ? panel.emit("wake") : panel.execute("sleep=0", 500ms);
            CHECK(panel.reads("temp") + join(run.errors, "") == "5");
        }
    }

    TEST_CASE("what the project lacks is reported once, by its name") {
        for (const char* level : {"bkcmd=0", "bkcmd=2"}) {
            NextionPanel panel;
            panel::Project project = panel.file.project();
            project.places.erase("temp");
            project.places.erase("trend");
            project.places.at("title").room = 6;
            panel.device->set_project(project);
            panel.execute(level);
            const Command& run = panel.start_run();
            for (const char* name : {"temp", "trend"})
                panel.give(run, name, "15", 3s);
            panel.give(run, "title", "12345678", 1s);
            CHECK(panel.reads("title") == "123...");
            REQUIRE(run.errors.size() >= 3);
            CHECK(std::set(run.errors.begin(), run.errors.end()) ==
                  std::set<std::string>{R"(the display's project has no home.n0.val for "temp")",
                                        R"(the display's project has no 0:5:0 for "trend")",
                                        R"(home.t0.txt for "title" holds only 6 bytes)"});
        }
    }

    TEST_CASE("without a running panel, a value that cannot be shown is an error") {
        NextionPanel panel;
        CHECK(join(panel.send({"twin", "1"}).errors, "") ==
              R"(the display shows page 0, and has no setup.n0.val for "twin" there)");
        panel.emit("sleep");
        CHECK(join(panel.send({"temp", "1"}).errors, "") == "the display is asleep");
        CHECK(panel.send({"page", "1"}).errors.empty());
        CHECK(panel.holds("page") + panel.holds("asleep") == "1false");
    }

    TEST_CASE("a finger on a slider holds its writes back, and a key waits for the entry in front of it") {
        NextionPanel panel;
        Command& run = panel.start_run();
        panel.emit("page 1", 1s);
        run.events.clear();
        panel.emit("key 1 4 pressed");
        panel.execute("h0.val=7");
        panel.give(run, "goal", "50", 2s);
        panel.emit("key 1 4 released", 0s);
        panel.emit("key 1 3 released", 1s);
        CHECK(run.events == Words{"goal 7", "save"});
        panel.emit("key 1 4 pressed"); // whose release never comes
        panel.give(run, "goal", "60", 11s);
        CHECK(panel.reads("goal") == "60");
    }

    TEST_CASE("an entry is not read from a page that has been loaded again since") {
        NextionPanel panel;
        const Command& monitor = panel.start_monitor();
        panel.emit("page 1", 1s);
        panel.touch("goal", "7", 1s);
        panel.touch("goal", "8", 2ms);
        panel.reset(5s);
        CHECK(monitor.events == Words{"goal 7", "1:4"});
    }

    TEST_CASE("a printed name without its page is that of the page that is shown") {
        NextionPanel panel;
        const Command& monitor = panel.start_monitor();
        panel.emit("print 68697170");
        panel.emit("value n0 1");
        panel.emit("print 916830002A000000FFFFFF"); // h0, which has a name only on the other page
        CHECK(monitor.events == Words{"temp 1", "h0 42"});
    }

    TEST_CASE("a graph is stretched to its range, and comes whole whichever byte is lost") {
        const std::string points = "9;" + repeated("15;", 128) + ";25";
        const std::string shown = R"({"0:5:0":[0,)" + repeated("128,", 128) + "255,255]}";
        for (int lost = 1; lost < 330; lost += 3 * thinning) {
            INFO("byte ", lost);
            NextionPanel panel({format_text("drop={}", lost)});
            panel.send({"trend", points});
            panel.run_for(4s);
            REQUIRE(to_text(panel.device->state()["graphs"]) == shown);
        }
    }
}

} // namespace
} // namespace idisp::test
