#include "idisp/protocols/topway/sim/double.hpp"
#include "idisp/protocols/winstar/double.hpp"
#include "rooms.hpp"

namespace idisp::test {
namespace {

/// Does random things to a display and its commands, and keeps a plain model of the values and events to expect.
class Ordeal {
public:
    explicit Ordeal(int seed) : random_(seed), rooms_(random_.between(7, 13) / 10.0) {
        join_in();
        pass(1s);
    }

    void play_a_round() {
        for (int left = random_.between(1, 6); left > 0; --left) {
            act();
            pass(random_.between(50, 2000) * 1ms);
        }
        pass(15s);
        for (Command& command : rooms_.commands)
            command.is_stopped = false;
        missed_handover_.clear();
        pass(30s);
        stalled_loans_.clear();
        compare();
    }

private:
    void act() {
        const int choice = random_.between(1, 20);
        if (choice <= 6)
            send_value();
        else if (choice <= 11)
            touch();
        else if (choice <= 13)
            join_in();
        else if (choice <= 15)
            leave(choice == 15);
        else if (choice == 16)
            stop_one();
        else if (choice <= 18)
            borrow();
        else if (choice == 19)
            reset();
        else
            rooms_.deploy();
    }

    void pass(Duration time) {
        rooms_.run_for(time);
        const Command* holder = rooms_.holder();
        if (holder == last_holder_)
            return;
        last_holder_ = holder;
        for (const Command& command : rooms_.commands)
            if (command.is_stopped)
                missed_handover_.insert(&command);
    }

    std::vector<Command*> awake_listeners() {
        std::vector<Command*> awake;
        for (Command& command : rooms_.commands)
            if (expected_events_.contains(&command) && !command.is_stopped)
                awake.push_back(&command);
        return awake;
    }

    Command& any_listener() {
        const std::vector<Command*> awake = awake_listeners();
        return *awake.at(static_cast<std::size_t>(random_.between(0, count_of(awake) - 1)));
    }

    void join_in() {
        if (expected_events_.size() >= 4)
            return;
        const auto rank = static_cast<run::Rank>(random_.between(0, 3));
        const Command& listener = rooms_.start_listener(rank);
        expected_events_[&listener] = {};
    }

    /// The last listener that is awake never leaves, as the values would be lost with it.
    void leave(bool is_killed) {
        if (awake_listeners().size() < 2)
            return;
        Command& command = any_listener();
        CHECK(command.events == expected_events_.at(&command));
        expected_events_.erase(&command);
        if (!is_killed)
            return command.client->end(random_.one_in(2) ? run::Ending::when_shown : run::Ending::soon);
        if (command.client->is_holder())
            values_.clear();
        rooms_.kill(command);
    }

    void stop_one() {
        Command& command = any_listener();
        command.is_stopped = awake_listeners().size() > 1 && !command.client->is_holder();
    }

    void send_value() {
        panel::Value line{"pump", random_.one_in(2) ? "on" : "off"};
        if (!random_.one_in(4))
            line = {label_names.at(static_cast<std::size_t>(random_.between(0, 2))), std::to_string(++count_)};
        values_[line.target] = line.text;
        if (random_.one_in(2))
            rooms_.start_sender(line);
        else
            any_listener().client->give({line.target, line.text});
    }

    void touch() {
        const bool is_toggle = screen_ == 0 && !random_.one_in(3);
        if (is_toggle)
            values_["pump"] = values_["pump"] == "on" ? "off" : "on";
        else
            screen_ = 1 - screen_;
        for (auto& [command, events] : expected_events_)
            if (!missed_handover_.contains(command))
                events.push_back(is_toggle ? "pump " + values_["pump"] : format_text("go {}", screen_));
        rooms_.touch(is_toggle ? pump_toggle : screen_button);
    }

    /// The borrower stalls, dies, or gives the port back.
    void borrow() {
        run::PacketSocket loan = rooms_.borrow();
        pass(1s);
        if (stalled_loans_.empty() && random_.one_in(2))
            return stalled_loans_.push_back(std::move(loan));
        if (random_.one_in(2))
            loan.send(run::ClosePassthrough());
        loan.write_some();
    }

    void reset() {
        rooms_.device->reset(rooms_.now());
        screen_ = 0;
        pass(3s);
    }

    void compare() {
        if (screen_ == 0 && values_["pump"].empty() && rooms_.reads("pump") == "off") // a run has started meanwhile
            values_["pump"] = "off";
        for (const std::string& name : screen_ == 0 ? Words{"a", "b", "pump"} : Words{"a", "far"})
            REQUIRE(name + "=" + rooms_.reads(name) == name + "=" + values_[name]);
        for (const auto& [command, events] : expected_events_)
            REQUIRE(join(command->events, ", ") == join(events, ", "));
        rooms_.commands.remove_if([&](const Command& command) { return command.client->has_ended(); });
        REQUIRE(rooms_.commands.size() == expected_events_.size());
        REQUIRE(rooms_.device->dropped() == 0);
    }

    Random random_;
    Rooms rooms_;
    std::list<run::PacketSocket> stalled_loans_;
    const Command* last_holder_ = nullptr;
    std::set<const Command*> missed_handover_; ///< They were stopped when their holder ended, and hear nothing for now.
    int count_ = 0;

    // The model
    std::map<std::string, std::string> values_;
    int screen_ = 0;
    std::map<const Command*, Words> expected_events_;
};

sim::LineSettings real_line() {
    return {.pace = sim::Pace::real, .faults = {}};
}

TEST_SUITE("sharing") {

    TEST_CASE("the screen and every listener agree with a plain model, whoever joins, sends, borrows, stalls or dies") {
        for (int seed = 0; seed < 1 + 11 / thinning; ++seed) {
            Ordeal ordeal(seed);
            for (int round = 0; round < 20; ++round) {
                INFO("seed ", seed, ", round ", round);
                ordeal.play_a_round();
            }
        }
    }

    TEST_CASE("a line that a killed holder had not shown is reported as lost") {
        Rooms rooms;
        Command& holder = rooms.start_listener();
        holder.client->give({"a", "first"});
        rooms.run_for(100ms);
        const Command& sender = rooms.start_sender({"b", "second"});
        rooms.run_for(100ms);
        rooms.kill(holder);
        rooms.run_for(100ms);
        CHECK(sender.client->has_ended());
        CHECK(contains(sender.errors.at(0), "the last values may not have been shown"));
    }

    TEST_CASE("a sender ends only when its line has been shown, also if the holder ends first") {
        Rooms rooms;
        const Command& holder = rooms.start_listener();
        holder.client->give({"a", "first"});
        rooms.run_for(100ms);
        const Command& sender = rooms.start_sender({"b", "second"});
        rooms.run_for(100ms);
        holder.client->end(run::Ending::at_once);
        rooms.run_for(100ms);
        CHECK((holder.client->has_ended() && !sender.client->has_ended()));
        rooms.run_for(5s);
        CHECK((sender.client->has_ended() && sender.errors.empty()));
        CHECK(rooms.reads("a") + rooms.reads("b") == "firstsecond");
    }

    TEST_CASE("while a port cannot be reached, lines are taken and the command can end") {
        Rooms rooms;
        const Command& holder = rooms.start_listener();
        rooms.run_for(1s);
        rooms.is_unreachable = true;
        rooms.device->set_plugged(false);
        rooms.run_for(5s);
        for (int line = 0; line < 1000; ++line)
            holder.client->give({"a", std::to_string(line)});
        rooms.run_for(0s);
        CHECK(holder.client->has_room());
        holder.client->end(run::Ending::soon);
        rooms.run_for(0s);
        CHECK((holder.client->has_ended() && !holder.client->has_shown_all()));
    }

    TEST_CASE("commands that wait for a pulled cable come back with the newest values, and one toggle") {
        Rooms rooms;
        const Command& first = rooms.start_listener(run::Rank::runs_and_reads_log);
        const Command& second = rooms.start_listener();
        first.client->give({"pump", "on"});
        first.client->give({"a", "old"});
        rooms.run_for(10s);
        rooms.device->set_plugged(false);
        rooms.run_for(2s);
        second.client->give({"a", "new"});
        first.client->give({"pump", "off"});
        rooms.device->reset(rooms.now());
        rooms.run_for(20s);
        rooms.device->set_plugged(true);
        rooms.run_for(10s);
        rooms.touch(pump_toggle);
        CHECK(rooms.reads("a") == "new");
        CHECK(join(first.events, ",") + "," + join(second.events, ",") == "pump on,pump on");
    }

    TEST_CASE("each WINSTAR client has its own names, on a page that outlasts a pulled cable and a killed holder") {
        SharedDisplay display(sim::make_winstar(real_line(), ByteOrder::little), "winstar");
        const auto listener = [&](const std::string& name) -> Command& {
            const std::string names = R"({"protocol": "winstar", "targets": {")" + name + R"(": {"value": "1:4"}}})";
            return display.start({.names = {.text = names}, .listens = true, .reconnect = run::Reconnect::always});
        };
        const auto emit = [&](const char* value) {
            display.run_for(2s);
            display.device->emit({"value", "4", value}, display.now());
            display.run_for(1s);
        };
        const Command& first = listener("high");
        first.client->give({"page", "1"});
        display.run_for(1s);
        const Command& second = listener("level");
        emit("1");
        display.device->set_plugged(false);
        display.run_for(1s);
        display.device->set_plugged(true);
        emit("2");
        CHECK(join(first.events, ",") == "high 1,high 2");
        const bool first_holds = display.holder() == &first;
        const Command& survivor = first_holds ? second : first;
        display.kill(*display.holder());
        emit("3");
        CHECK(survivor.events.at(2) == (first_holds ? "level 3" : "high 3"));
    }

    TEST_CASE("a page that was waiting when the holder ended is shown once, however many clients inherit it") {
        SharedDisplay display(sim::make_topway(real_line(), Charset("CP437"), true), "topway");
        const Command& holder = display.start({.listens = true, .session = {.interval = 1s}});
        const Command& quick = display.start({.listens = true});
        Command& slow = display.start({.listens = true});
        holder.client->give({"brightness", "50"});
        holder.client->give({"page", "2"});
        display.run_for(100ms);
        slow.is_stopped = true;
        holder.client->end(run::Ending::soon);
        display.run_for(1s);
        CHECK(contains(to_text(display.device->state()), R"("page":2)"));
        quick.client->give({"page", "3"});
        display.run_for(1s);
        slow.is_stopped = false;
        display.run_for(1s);
        CHECK(contains(to_text(display.device->state()), R"("page":3)"));
    }

    TEST_CASE("a running panel sends again what met with silence, and says so once") {
        sim::LineSettings line = real_line();
        for (std::uint64_t byte = 1; byte <= 130; ++byte)
            line.faults.push_back({.kind = sim::FaultKind::drop, .at = byte});
        SharedDisplay display(sim::make_topway(line, Charset("CP437"), false), "topway");
        const Command& running = display.start({.listens = true, .refresh = 0s});
        running.client->give({"#0x080000", "7"});
        display.run_for(30s);
        CHECK(contains(to_text(display.device->state()), R"("0x080000":7)"));
        CHECK(running.errors.size() == 1);
    }

    TEST_CASE("a monitor has the port back as soon as a short run has left it, even before it has followed that") {
        for (const Duration length : {100ms, 1ms}) {
            Rooms rooms;
            const Command& monitor = rooms.start_listener();
            rooms.run_for(1s);
            const Command& run = rooms.start_listener(run::Rank::runs);
            rooms.run_for(length);
            run.client->end(run::Ending::soon);
            rooms.run_for(20ms);
            rooms.touch(screen_button);
            CHECK(monitor.events == Words{"go 1"});
            CHECK(run.client->has_ended());
        }
    }

    TEST_CASE("a toggle does not answer while nobody listens") {
        Rooms rooms;
        rooms.start({.names = run::names_of(two_rooms(0), "/rooms.json", "")}).client->give({"pump", "off"});
        rooms.run_for(3s);
        rooms.touch(pump_toggle);
        rooms.run_for(3s);
        CHECK(rooms.reads("pump") == "off");
    }

    TEST_CASE("a refresh that any client has chosen counts") {
        SharedDisplay display(sim::make_topway(real_line(), Charset("CP437"), true), "topway");
        display.start({.listens = true});
        display.start({.listens = true, .refresh = 1s}).client->give({"#0x080000", "7"});
        display.run_for(1s);
        display.device->reset(display.now());
        display.run_for(4s);
        CHECK(contains(to_text(display.device->state()), R"("0x080000":7)"));
    }
}

} // namespace
} // namespace idisp::test
