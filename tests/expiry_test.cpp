#include "fed_panel.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"

namespace idisp::test {
namespace {

std::string fed_layout(const std::string& more = "") {
    const auto label = [](const std::string& name, int y, const std::string& keys) {
        return format_text(R"({{"type": "interactivelabel", "name": "{}", "x": 0, "y": {}, "chars": 5, {}}},)", name, y,
                           keys);
    };
    return screen_of(label("door", 0, R"("source": "door")") + label("temp", 10, R"("source": "temp", "stale": 60)") +
                     label("t", 20, R"("source": "air", "field": "t")") +
                     label("h", 30, R"("source": "air", "field": "h")") + label("any", 40, R"("source": "room/+")") +
                     R"({"type": "chart", "name": "trend", "x": 0, "y": 100, "source": "temp"},
                     {"type": "toggle", "name": "lamp", "x": 300, "y": 0, "source": "lamp", "publish": "lamp/set"},)" +
                     more);
}

TEST_SUITE("expiry") {

    TEST_CASE("a value outlasts its connection by 10 s, unless it has a time of its own or came in a line") {
        FedPanel fed(fed_layout());
        fed.live("door", "shut");
        fed.panel.set({"t", "7"}, fed.now);
        fed.pass(1h);
        fed.live("temp", "21");
        fed.is_open = false;
        fed.pass(9s);
        CHECK(fed.shows({"door", "temp", "t"}) == "shut 21 7");
        fed.reconnect();
        fed.pass(1s);
        CHECK(fed.shows({"door", "temp", "t", "trend"}) == "- 21 7 -");
        fed.pass(50s);
        CHECK(fed.shows({"door", "temp", "t"}) == "- - 7");
    }

    TEST_CASE("the values of a command that was only stopped come back with it") {
        FedPanel fed(fed_layout());
        fed.live("door", "shut");
        fed.is_open = false;
        fed.pass(1min);
        CHECK(fed.shows({"door"}) == "-");
        fed.is_open = true;
        fed.pass(1s);
        CHECK(fed.shows({"door"}) == "shut");
    }

    TEST_CASE("a retained message that comes again confirms what it has set, however late, and nothing else") {
        FedPanel fed(fed_layout());
        fed.replay("air", R"({"t": 20, "h": 40})");
        fed.live("air", R"({"t": 25})");
        fed.replay("room/a", "a");
        fed.replay("room/b", "b");
        fed.replay("air", R"({"t": 20, "h": 40})");
        CHECK(fed.shows({"t", "h", "any"}) == "25 40 b");
        fed.is_open = false;
        fed.pass(1min);
        CHECK(fed.shows({"t", "h", "any"}) == "- - -");
        fed.reconnect();
        fed.replay("air", R"({"t": 20, "h": 40})");
        fed.replay("room/b", "b");
        fed.replay("room/a", "a");
        fed.pass(1min);
        CHECK(fed.shows({"t", "h", "any"}) == "- 40 b");
    }

    TEST_CASE("it renews no age and adds no point, but the same payload does when it is published anew") {
        FedPanel fed(fed_layout());
        fed.replay("temp", "20");
        fed.pass(50s);
        fed.replay("temp", "20");
        fed.pass(10s);
        CHECK(fed.shows({"temp", "trend"}) == "- ;20.000000000");
        fed.replay("temp", "20");
        CHECK(fed.shows({"temp"}) == "-");
        fed.live("temp", "20", true);
        CHECK(fed.shows({"temp", "trend"}) == "20 ;20.000000000;20.000000000");
    }

    TEST_CASE("a retained message is news if another was retained since it last came") {
        FedPanel fed(fed_layout());
        fed.replay("door", "shut");
        fed.live("door", "open", true);
        fed.reconnect();
        fed.replay("door", "shut");
        CHECK(fed.shows({"door"}) == "shut");
    }

    TEST_CASE("a new object gets a retained message with its real age") {
        FedPanel fed(fed_layout());
        fed.replay("door", "shut");
        fed.pass(20s);
        const std::string more =
            R"({"type": "number", "name": "young", "x": 200, "y": 200, "source": "temp", "stale": 30},
            {"type": "interactivelabel", "name": "old", "x": 0, "y": 300, "source": "door", "stale": 15})";
        fed.replay("temp", "20");
        fed.pass(20s);
        fed.panel.retarget(intelligent::panel_targets(compile(fed_layout(more)).symbols), fed.now);
        fed.replay("door", "shut");
        fed.replay("temp", "20");
        CHECK(fed.shows({"young", "old"}) == "20 -");
        fed.pass(10s);
        CHECK(fed.shows({"young", "door"}) == "- shut");
    }

    TEST_CASE("a repeat does not confirm a touch, but the value that the touch goes back to") {
        FedPanel fed(fed_layout());
        fed.replay("lamp", "off");
        const int id = number_of(compile(fed_layout()).symbols.touchables("lamp").front()->id);
        fed.panel.hear(panel::Event{.id = id}, fed.now);
        drain(fed.panel, fed.now);
        fed.reconnect();
        fed.replay("lamp", "off");
        CHECK(drain(fed.panel, fed.now).empty());
        fed.pass(1min);
        CHECK(!drain(fed.panel, fed.now).empty());
        CHECK(fed.shows({"lamp"}) == "off");
    }

    TEST_CASE("the next holder knows which connections are open, and which messages have come") {
        FedPanel fed(fed_layout());
        fed.replay("door", "shut");
        fed.replay("temp", "20");
        const panel::State state = fed.panel.state();
        fed.panel = panel_for(fed_layout());
        fed.panel.inherit(state, fed.now);
        CHECK(fed.shows({"door"}) == "shut");
        fed.pass(1min);
        fed.replay("temp", "20");
        CHECK(fed.shows({"door", "temp"}) == "shut -");
    }

    TEST_CASE("when its run ends, a panel takes off what nobody would keep true") {
        FedPanel fed(fed_layout());
        fed.live("door", "shut");
        fed.panel.set({"temp", "21"}, fed.now);
        fed.panel.set({"t", "7"}, fed.now);
        CHECK(fed.panel.withdraw(panel::Withdrawal::broker_values, fed.now).size() == 1);
        CHECK(fed.shows({"door", "temp", "t"}) == "- 21 7");
        fed.panel.withdraw(panel::Withdrawal::also_values_with_stale, fed.now);
        fed.pass(5s);
        CHECK(fed.shows({"door", "temp", "t"}) == "- - 7");
        fed.reconnect();
        fed.replay("door", "shut");
        CHECK(fed.shows({"door"}) == "shut");
    }

    TEST_CASE("a value for an id stays with its object's name, and does not reach another layout's object") {
        const auto layout = [](const std::string& objects) {
            return intelligent::panel_targets(compile(screen_of(objects)).symbols);
        };
        const std::string unnamed = R"({"type": "interactivelabel", "id": 1, "x": 0, "y": 0, "chars": 1},)";
        const auto named = [](int id) {
            return format_text(R"({{"type": "interactivelabel", "name": "v", "id": {}, "x": 0, "y": 20, "chars": 1}})",
                               id);
        };
        panel::Panel panel(layout(unnamed + named(2)));
        panel.set({"2", "b"}, {});
        panel.set({"1", "a"}, {});
        panel.retarget(layout(unnamed + named(2)), {});
        CHECK(drain(panel) == "s2 b;s1 a;");
        panel.retarget(layout(unnamed + named(3)), {});
        CHECK(drain(panel) == "s3 b;");
        panel.retarget(layout(named(1)), {});
        CHECK(drain(panel) == "s1 b;");
    }
}

} // namespace
} // namespace idisp::test
