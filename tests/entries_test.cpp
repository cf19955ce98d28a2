// What becomes of a touch on a running TOPWAY or WINSTAR.
#include "named_panel.hpp"

namespace idisp::test {
namespace {

const char* const winstar_keys = R"("start": {"key": "0:1", "publish": "start"}, "ack": {"key": "1:1"})";

TEST_SUITE("entries") {
    TEST_CASE("an entry is back within 2.5 s of a reset, whenever that comes") {
        NamedPanel panel("topway", R"("goal": {"value": "0x080000", "decimals": 1, "placeholder": 0})");
        const Command& run = panel.start_run();
        panel.emit("value 0x080000 215");
        for (int phase = 0; phase < 12; ++phase) {
            panel.run_for(phase * 50ms);
            panel.reset(2500ms);
            CHECK(panel.holds() == "215");
        }
        CHECK(run.events == Words{"goal 21.5"});
        CHECK(run.errors.empty());
    }

    TEST_CASE("an entry goes stale, and goes back unless its source confirms it") {
        NamedPanel stale("topway", R"("goal": {"value": "0x080000", "stale": 20})");
        stale.start_run();
        stale.emit("value 0x080000 5", 19s);
        CHECK(stale.holds() == "5");
        stale.run_for(2s);
        CHECK(stale.holds() == "-32768");

        NamedPanel fed("winstar", R"("goal": {"value": "0:1", "source": "boiler/goal"})");
        const Command& run = fed.start_run();
        run.client->give({"boiler/goal", "100"});
        fed.run_for(1s);
        fed.emit("value 1 50", 4s);
        CHECK(fed.holds() == "50");
        fed.run_for(2s);
        CHECK(fed.holds() == "100");
        fed.emit("value 1 60", 1s);
        run.client->give({"boiler/goal", "60"});
        fed.run_for(20s);
        CHECK(fed.holds() == "60");
    }

    TEST_CASE("an entry that cannot be published goes back at once, if there is anything to go back to") {
        NamedPanel panel("topway", R"("goal": {"value": "0x080000", "publish": "goal", "placeholder": "keep"})");
        panel.start_run("pi");
        panel.broker_is_up = false;
        panel.emit("value 0x080000 1", 10s);
        panel.broker_is_up = true;
        panel.emit("value 0x080000 2", 10s);
        CHECK(panel.holds() == "2");
        panel.broker_is_up = false;
        panel.emit("value 0x080000 3");
        CHECK(panel.holds() == "2");
    }

    TEST_CASE("a WINSTAR's write that is lost is not repeated over an entry") {
        constexpr int within_the_first_write = 3;
        NamedPanel panel("winstar", R"("goal": {"value": "0:1"})", {format_text("drop={}", within_the_first_write)});
        panel.start_monitor().client->give({"goal", "10"});
        panel.run_for(500ms);
        panel.emit("value 1 20", 10s);
        CHECK(panel.holds() == "20");
    }

    TEST_CASE("run sets a WINSTAR's page at its start and after a reset, and guesses no name before that") {
        NamedPanel panel("winstar", winstar_keys);
        panel.emit("page 1");
        const Command& monitor = panel.start_monitor();
        panel.emit("value 1 1");
        const Command& run = panel.start_run("pi");
        CHECK(panel.holds("page") == "0");
        panel.emit("value 1 1");
        panel.emit("page 1");
        panel.reset(1s);
        panel.emit("value 1 1", 4s); // it arrives the moment that the display has started
        CHECK(panel.holds("page") == "1");
        panel.emit("value 1 1");
        CHECK(join(run.events, ", ") == "start 1, page 1, 1 1, ack 1");
        CHECK(join(monitor.events, ", ") == "1 1, " + join(run.events, ", "));
        CHECK(panel.published == Words{"pi 1"});
    }

    TEST_CASE("a page that the program asks for at its start is not set back") {
        NamedPanel panel("winstar", winstar_keys);
        panel.start_monitor().client->give({"page", "2"});
        panel.start_run().client->give({"page", "1"});
        panel.run_for(5s);
        CHECK(panel.holds("page") == "1");
    }

    TEST_CASE("a touch is published once on each broker, through a run that reaches it") {
        NamedPanel panel("winstar", winstar_keys);
        Command& first = panel.start_run("pi");
        Command& second = panel.start_run("pi");
        panel.start_run("cloud");
        panel.emit("value 1 1");
        CHECK(panel.published == Words{"pi 1", "cloud 1"});
        first.hear = {};
        second.client->give(panel::SignOfLife{panel::ConnectionId{2}, panel.now()});
        panel.emit("value 1 2");
        CHECK(panel.published == Words{"pi 1", "cloud 1", "pi 2", "cloud 2"});
    }

    TEST_CASE("two runs on one broker add each message to a graph once") {
        NamedPanel panel("topway", R"("trend": {"graph": "0x060000", "points": 3, "placeholder": 0, "source": "t"})");
        const std::array runs{&panel.start_run("pi"), &panel.start_run("pi")};
        for (const int number : {0, 1}) {
            const auto connection = static_cast<panel::ConnectionId>(number + 1);
            run::Client& client = *runs.at(static_cast<std::size_t>(number))->client;
            client.give(panel::SignOfLife{connection, panel.now()});
            panel.run_for(100ms);
            client.give({.target = "t", .text = "7", .kind = panel::Line::Kind::message, .connection = connection});
        }
        panel.run_for(1s);
        CHECK(panel.holds("graphs") == "[0,0,7]");
    }

    TEST_CASE("a TOPWAY write that has hit another variable is told of, and that variable is put right") {
        constexpr int within_the_third_address = 2 * (12 + 10) + 5;
        NamedPanel panel("topway", R"("a": {"value": "0x080000"}, "b": {"value": "0x080100"})",
                         {format_text("change={}", within_the_third_address)});
        Command& monitor = panel.start_monitor();
        std::string warning;
        monitor.hear = [&](const run::Packet& packet) {
            if (const auto* complaint = std::get_if<run::Complaint>(&packet))
                warning += complaint->cause;
        };
        for (const panel::Value& value : {panel::Value{"a", "1"}, {"b", "2"}, {"b", "3"}}) {
            monitor.client->give({value.target, value.text});
            panel.run_for(1s);
        }
        CHECK(warning == "0x080100 read back wrong, so a write to it may have changed another variable");
        CHECK(to_text(*panel.device->state().find("values")) == R"({"0x080000":1,"0x080100":3})");
    }
}

} // namespace
} // namespace idisp::test
