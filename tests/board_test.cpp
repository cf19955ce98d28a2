#include "rooms.hpp"

namespace idisp::test {
namespace {

/// Its checks last until the test ends them.
class ManualKeeper final : public run::LayoutDeployer {
public:
    void start() override {}
    bool has_deployed() override { return true; }
    void follow(const run::Deployed& deployed) override { last_layout = deployed.names.text; }
    void check() override { is_checking = true; }
    [[nodiscard]] bool is_busy() const override { return is_checking; }
    [[nodiscard]] bool has_found_other_screens() const override { return has_other_screens; }

    bool is_checking = false;
    bool has_other_screens = false;
    std::string last_layout;
};

/// A `run` with both ports, which has deployed and shows a value.
struct KeptRooms {
    KeptRooms() {
        rooms.run_for(1s);
        rooms.deploy();
        keeper.is_checking = false;
        command.client->give({"a", "42"});
        rooms.run_for(5s);
        REQUIRE(rooms.reads("a") == "42");
    }

    /// Swaps in a board with this layout, or a blank one if it is empty. The adapters stay plugged in, so idisp can see
    /// the change only in the PC port's log.
    void replace_board(const std::string& layout) {
        sim::DisplaySettings settings = real_timing({"blank"});
        if (!layout.empty()) {
            Rig other;
            other.deploy(compile(layout).content);
            settings = real_timing();
            settings.flash = other.device.flash();
        }
        rooms.device = std::make_unique<sim::DisplayDouble>(settings, rooms.now());
    }

    void pull_cable(const std::function<void()>& meanwhile = [] {}) {
        rooms.device->set_plugged(false);
        rooms.run_for(2s);
        meanwhile();
        rooms.device->set_plugged(true);
    }

    ManualKeeper keeper;
    Rooms rooms;
    Command& command = rooms.start_listener(run::Rank::runs_and_reads_log, &keeper);
};

std::string with_changed(const std::string& from, const std::string& to) {
    std::string layout = two_rooms(1).text;
    return layout.replace(layout.find(from), from.size(), to);
}

TEST_SUITE("board") {

    TEST_CASE("after a plain reset of the right board, a value is back within 3 s and nothing is checked") {
        KeptRooms kept;
        for (int phase = 0; phase < 10; ++phase) {
            kept.rooms.run_for(5s + phase * 230ms);
            kept.rooms.device->reset(kept.rooms.now());
            kept.rooms.run_for(3s);
            CHECK(kept.rooms.reads("a") == "42");
            CHECK(!kept.keeper.is_checking);
        }
    }

    TEST_CASE("touches and other commands cast no doubt") {
        KeptRooms kept;
        kept.rooms.touch(screen_button);
        kept.rooms.touch(screen_button);
        kept.rooms.touch(pump_toggle);
        run::PacketSocket loan = kept.rooms.borrow();
        kept.rooms.run_for(1s);
        loan.send(run::Data{to_bytes("report screens\r")});
        loan.send(run::ClosePassthrough());
        loan.write_some();
        kept.rooms.run_for(10s);
        CHECK(!kept.keeper.is_checking);
    }

    TEST_CASE("a board whose first redraw does not fit gets no text until it has been checked") {
        const std::string extra_object =
            R"(}, {"type": "rectangle", "x": 0, "y": 300, "width": 9, "height": 9, "color": "red"}]})";
        for (const std::string& layout : {std::string(), two_rooms(2).text, with_changed(R"("y": 30)", R"("y": 31)"),
                                          with_changed("}]}", extra_object), screen_of("")}) {
            INFO(layout);
            KeptRooms kept;
            kept.replace_board(layout);
            kept.rooms.run_for(30s);
            CHECK(kept.keeper.is_checking);
            CHECK(kept.rooms.device->received() == 0);
            kept.keeper.is_checking = false;
            kept.rooms.run_for(2s);
            CHECK(kept.rooms.device->received() > 0);
        }
    }

    TEST_CASE("nor does a board after a reconnect, whichever command gets the port first") {
        for (int phase = 0; phase < 5; ++phase) {
            KeptRooms kept;
            kept.rooms.start_listener();
            kept.rooms.run_for(1s);
            kept.pull_cable([&] {
                kept.rooms.run_for(phase * 51ms);
                kept.replace_board("");
            });
            kept.rooms.run_for(30s);
            CHECK(kept.keeper.is_checking);
            CHECK(kept.rooms.device->received() == 0);
        }
    }

    TEST_CASE("touches wait while the board is checked, and are dropped if it had other screens or takes too long") {
        const auto events_after_check = [](bool has_other_screens, Duration takes) {
            KeptRooms kept;
            kept.pull_cable();
            kept.rooms.run_for(1s);
            kept.rooms.touch(pump_toggle);
            kept.rooms.run_for(takes);
            REQUIRE((kept.keeper.is_checking && kept.command.events.empty()));
            kept.keeper.is_checking = false;
            kept.keeper.has_other_screens = has_other_screens;
            kept.rooms.run_for(5s);
            return join(kept.command.events, ",") + "/" + kept.rooms.reads("pump");
        };
        CHECK(events_after_check(false, 8s) == "pump on/on");
        CHECK(events_after_check(true, 8s) == "/off");
        CHECK(events_after_check(false, 30s) == "/off");
    }

    TEST_CASE("a command does not wait for ever to show its last values on a board that cannot be trusted") {
        KeptRooms kept;
        kept.replace_board("");
        kept.rooms.run_for(5s);
        kept.command.client->end(run::Ending::when_shown);
        kept.rooms.run_for(20s);
        CHECK(kept.command.client->has_ended());
        CHECK(kept.rooms.device->received() == 0);
    }

    TEST_CASE("after a broken loan the board is checked, against the last deploy and not the holder's own layout") {
        KeptRooms kept;
        {
            run::PacketSocket loan = kept.rooms.borrow();
            kept.rooms.run_for(1s);
            loan.send(run::Data{to_bytes("rep")});
            loan.write_some();
        }
        kept.rooms.run_for(1s);
        CHECK(kept.keeper.is_checking);
        CHECK(kept.keeper.last_layout == two_rooms(1).text);
    }

    TEST_CASE("ports that come back crossed are taken the other way round, and back again") {
        KeptRooms kept;
        for (const bool is_crossed : {true, true, false}) {
            kept.pull_cable([&] {
                kept.rooms.is_crossed = is_crossed;
                kept.rooms.device->reset(kept.rooms.now());
            });
            kept.rooms.run_for(10s);
            REQUIRE(kept.keeper.is_checking);
            kept.keeper.is_checking = false;
            kept.rooms.run_for(3s);
            CHECK(kept.rooms.reads("a") == "42");
            CHECK(!contains(join(kept.rooms.display().history(), ""), "?"));
        }
        CHECK(kept.command.errors.empty());
    }
}

} // namespace
} // namespace idisp::test
