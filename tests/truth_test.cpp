#include "house.hpp"

namespace idisp::test {
namespace {

/// Does random things to a house and its panel, and keeps a plain model of what is true.
class Weather {
public:
    Weather(std::string_view protocol, int seed)
        : random_(seed), house_(protocol), has_toggle_(protocol == "idisplay") {
        truth_["pump"] = has_toggle_ ? "off" : "";
        house_.start_run();
        if (random_.one_in(3))
            house_.start_monitor();
    }

    void play_a_round() {
        for (int left = random_.between(1, 8); left > 0; --left) {
            act();
            house_.pass(random_.between(2, random_.one_in(4) ? 40 : 6) * 500ms);
        }
        if (!house_.is_running())
            house_.start_run();
        house_.pass(35s);
        const bool sensor_is_alive = random_.one_in(2);
        if (sensor_is_alive)
            change("temp", true);
        else
            house_.subscribe();
        house_.pass(15s);
        compare(sensor_is_alive);
    }

private:
    void act() {
        const int choice = random_.between(1, 14);
        if (choice <= 2)
            swing_the_door();
        else if (choice == 3)
            change("motion", false);
        else if (choice == 4)
            change("temp", true);
        else if (choice <= 7)
            house_.set_network(!random_.one_in(2));
        else if (choice == 8)
            reset();
        else if (!house_.is_running())
            house_.start_run();
        else if (choice == 9)
            house_.subscribe();
        else if (choice == 10)
            house_.say("note", truth_["note"] = std::to_string(++count_));
        else if (choice == 11 && has_toggle_)
            house_.say("pump", truth_["pump"] = random_.one_in(2) ? "on" : "off");
        else if (choice == 11)
            house_.device->emit({"value", "0x080008", truth_["pump"] = std::to_string(++count_)}, house_.now());
        else if (choice == 12)
            stop();
        else if (choice == 13)
            kill();
    }

    /// Nobody can touch the display while it starts.
    void reset() {
        house_.device->reset(house_.now());
        house_.pass(has_toggle_ ? 0s : 1s);
    }

    /// It has only two payloads, so each has been seen before.
    void swing_the_door() {
        truth_["door"] = truth_["door"] == "1" ? "2" : "1";
        house_.publish("door", truth_["door"], true);
    }

    void change(const std::string& name, bool is_retained) {
        truth_[name] = std::to_string(++count_);
        house_.publish(name, truth_[name], is_retained);
    }

    void stop() {
        house_.stop_run();
        REQUIRE(house_.reads("door") + house_.reads("motion") + house_.reads("temp") == "");
    }

    void kill() {
        house_.kill_run();
        truth_["note"] = ""; // nobody can know any more that it is the latest
    }

    /// Each object shows the truth or no value, and the truth if the panel can know it.
    void compare(bool sensor_is_alive) {
        const bool is_connected = house_.is_connected();
        REQUIRE("door " + house_.reads("door") == "door " + (is_connected ? truth_["door"] : ""));
        REQUIRE("temp " + house_.reads("temp") == "temp " + (is_connected && sensor_is_alive ? truth_["temp"] : ""));
        REQUIRE("note " + house_.reads("note") == "note " + truth_["note"]);
        REQUIRE("pump " + house_.reads("pump") == "pump " + truth_["pump"]);
        const std::string motion = house_.reads("motion");
        REQUIRE((motion.empty() || (is_connected && motion == truth_["motion"])));
    }

    Random random_;
    House house_;
    bool has_toggle_;
    int count_ = 0;
    std::map<std::string, std::string> truth_;
};

TEST_SUITE("truth") {
    TEST_CASE("through outages, retained messages, resets, kills and restarts, a panel shows the truth or no value") {
        for (const std::string protocol : {"idisplay", "topway"}) {
            for (int seed = 0; seed < 1 + 11 / thinning; ++seed) {
                Weather weather(protocol, seed);
                for (int round = 0; round < 20; ++round) {
                    INFO(protocol, ", seed ", seed, ", round ", round);
                    weather.play_a_round();
                }
            }
        }
    }
}

} // namespace
} // namespace idisp::test
