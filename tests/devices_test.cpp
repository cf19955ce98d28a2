// Devices that go away and return.
#include "fed_panel.hpp"
#include "idisp/panel/saved_state.hpp"

namespace idisp::test {
namespace {

const char* const device_layout = R"({"firmware": "spec", "styles": {"lamp": {"source": "lamp",
    "availability": ["lamp/up", "bridge"], "ask": {"topic": "lamp/get", "payload": "?"}}},
  "screens": [{"objects": [
    {"type": "toggle", "name": "lamp", "x": 0, "y": 0, "style": "lamp", "field": "on", "publish": "lamp/set"},
    {"type": "number", "name": "level", "x": 0, "y": 50, "style": "lamp", "field": "level"},
    {"type": "number", "name": "other", "x": 0, "y": 150, "source": "other", "availability": "+/there", "ask": "get"},
    {"type": "button", "name": "ring", "x": 200, "y": 0, "text": "Ring", "availability": "bell/up"}]}]})";
const char* const lamp_is_on = R"({"on": true, "level": 7})";

TEST_SUITE("devices") {

    TEST_CASE("each way of saying so makes a device go away and return") {
        for (const auto& [away, there] : {std::pair{"Offline", "ONLINE"},
                                          {"false", "true"},
                                          {R"({"state": "offline"})", R"({"state": true})"},
                                          {R"("offline")", ""}}) {
            FedPanel fed(device_layout);
            fed.live("lamp", lamp_is_on);
            fed.live("other", "1");
            fed.live("lamp/up", away);
            CHECK(fed.shows({"lamp", "level", "other"}) == "- - 1");
            fed.live("lamp/up", there);
            CHECK(fed.shows({"lamp", "level"}) == "- -");
            fed.live("lamp", lamp_is_on);
            CHECK(fed.shows({"lamp", "level"}) == "on 7");
            CHECK(fed.warnings.empty());
        }
    }

    TEST_CASE("a word that says neither changes nothing, and is warned of") {
        FedPanel fed(device_layout);
        fed.live("lamp", lamp_is_on);
        fed.live("bridge", "sleeping");
        CHECK(fed.shows({"level"}) == "7");
        CHECK(contains(fed.warnings.at(0), R"(on "bridge", "sleeping" does not say whether a device is there)"));
    }

    TEST_CASE("a retained value of a device that is away never shows, in whatever order the broker sends the two") {
        for (const bool value_is_first : {true, false}) {
            FedPanel fed(device_layout);
            if (value_is_first)
                fed.replay("lamp", lamp_is_on);
            fed.replay("lamp/up", "offline");
            if (!value_is_first)
                fed.replay("lamp", lamp_is_on);
            CHECK(fed.shows({"level"}) == "-");
            fed.live("lamp/up", "online", true);
            fed.is_open = false;
            fed.pass(20s);
            fed.reconnect();
            fed.replay("lamp", lamp_is_on);
            CHECK(fed.shows({"level"}) == "-");
        }
    }

    TEST_CASE("while any topic says no, touches and lines are dropped") {
        FedPanel fed(device_layout);
        for (const char* topic : {"bridge", "bell/up", "a/there"})
            fed.live(topic, "offline");
        fed.live("lamp/up", "online");
        fed.panel.set({"other", "5"}, fed.now);
        CHECK(fed.press("lamp") + fed.press("ring") == "");
        CHECK(fed.shows({"lamp", "other"}) == "- -");
        for (const char* topic : {"bridge", "bell/up"})
            fed.live(topic, "online");
        CHECK(fed.press("lamp") == "lamp on: lamp/set <- on");
        CHECK(fed.press("ring") == "ring");
    }

    TEST_CASE("a touch that waits for its device is not taken back to an old value") {
        FedPanel fed(device_layout);
        fed.live("lamp", lamp_is_on);
        fed.press("lamp");
        fed.live("lamp/up", "offline");
        fed.pass(6s);
        CHECK(fed.shows({"lamp"}) == "-");
    }

    TEST_CASE("a device is asked once when the last of its topics says that it is back") {
        FedPanel fed(device_layout);
        fed.live("lamp/up", "online");
        fed.live("lamp/up", "offline");
        fed.live("bridge", "offline");
        fed.live("lamp/up", "online");
        CHECK(fed.asked.empty());
        fed.live("bridge", "online");
        fed.live("bridge", "online");
        CHECK(fed.asked == Words{"lamp/get ?"});
    }

    TEST_CASE("the panel's own sources tell of the broker, the devices and the time, for as long as they are fed") {
        FedPanel fed(screen_of(R"(
            {"type": "lamp", "name": "link", "x": 0, "y": 0, "source": "$broker", "stale": 1, "availability": "x"},
            {"type": "number", "name": "away", "x": 0, "y": 50, "source": "$offline"},
            {"type": "number", "name": "now", "x": 0, "y": 150, "clock": "%H:%M"},
            {"type": "button", "x": 300, "y": 0, "text": "a", "availability": "+/up"})"));
        CHECK(fed.panel.targets().sources().filters() == Words{"+/up", "x"});
        panel::Circumstances circumstances{.has_broker = true, .reaches_broker = true};
        const auto after_feeding = [&] {
            fed.panel.feed_own_sources(circumstances, fed.now, {});
            fed.pass(8s);
            return fed.shows({"link", "away", "now"});
        };
        CHECK(after_feeding() == "on 0 00:00");
        for (const char* topic : {"a/up", "b/up", "a/up"})
            fed.live(topic, "offline");
        CHECK(after_feeding() == "on 2 00:00");
        circumstances.reaches_broker = false;
        circumstances.local_time.tm_min = 1;
        CHECK(after_feeding() == "off - 00:01");
        CHECK(!contains(to_saved_text(fed.panel.state(), panel::Saving::at_the_end, {fed.now}), "clock"));

        fed.panel.withdraw(panel::Withdrawal::broker_values, fed.now);
        CHECK(fed.shows({"link", "now"}) == "- -");
        CHECK(after_feeding() == "off - 00:01");
        fed.pass(3s);
        CHECK(fed.shows({"link", "now"}) == "- -");
    }

    TEST_CASE("a clock that its object cannot show is refused") {
        const auto problem = [](const std::string& keys) {
            return problems(screen_of(R"({"type": "number", "x": 0, "y": 0, )" + keys + "}"));
        };
        CHECK(problem(R"("clock": "%H:%M:%S")") == "");
        CHECK(contains(problem(R"("clock": "%H:%M", "chars": 3)"), "does not fit"));
        CHECK(contains(problem(R"("clock": "%a")"), "error"));
        CHECK(contains(problem(R"("clock": "HH:mm")"), "is no format for a time"));
    }

    TEST_CASE("that a device is away goes to the next holder, and ends with the connection that said it") {
        FedPanel first(device_layout);
        first.live("bell/up", "offline");
        FedPanel next(device_layout);
        next.is_open = false;
        next.panel.inherit(first.panel.state(), next.now);
        CHECK(next.press("ring") == "");
        next.pass(11s);
        CHECK(next.press("ring") == "ring");
    }
}

} // namespace
} // namespace idisp::test
