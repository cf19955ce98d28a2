#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/protocols/dwin/double.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

class SimulatedDwin {
public:
    explicit SimulatedDwin(const protocols::DialectSettings& settings = {}) : device(sim::make_dwin({}, settings)) {}

    /// In hex, with H for the two bytes that start a frame.
    std::string say(const std::string& frames) {
        device->receive(sim::Channel::pc, hex(replaced(frames, "H", "5AA5")), now_);
        now_ += 1s;
        return replaced(to_hex(device->collect(sim::Channel::pc, now_), " "), "5A A5", "H");
    }

    std::string emit(const std::string& event) {
        device->emit(split(event, ' '), now_);
        return say("");
    }

    [[nodiscard]] std::string state(const char* key) const { return to_text(device->state()[key]); }

    std::unique_ptr<sim::Device> device;

private:
    Time now_;
};

TEST_SUITE("simulated dwin") {
    TEST_CASE("it answers the frames of the vendor's guide") {
        SimulatedDwin display;
        CHECK(display.say("H 05 82 10 00 04 D2 H 04 83 10 00 01") == "H 03 82 4F 4B H 06 83 10 00 01 04 D2");
        CHECK(display.say("H 07 82 00 84 5A 01 00 07 H 04 83 00 14 01") == "H 03 82 4F 4B H 06 83 00 14 01 00 07");
        CHECK(display.say("H 04 83 10 00 7D H 04 81 10 00 01 H 05 82 10").empty());
        SimulatedDwin checking({.has_crc = true});
        CHECK(checking.say("H 07 82 10 00 31 32 CC 9B") == "H 05 82 4F 4B A5 EF");
        CHECK(checking.say("H 07 82 10 00 31 33 CC 9B H 04 83 10 00 01").empty());
        CHECK(checking.emit("value 0x1001 90") == "H 08 83 10 01 01 00 5A 0E 2C");
        CHECK(SimulatedDwin({.acknowledges = false}).say("H 05 82 10 00 04 D2").empty());
    }

    TEST_CASE("its state has each write as what it could be") {
        SimulatedDwin display;
        display.say("H 07 82 50 00 00 01 FF FE H 08 82 50 10 48 69 21 FF FF H 04 82 00 82 1E H 05 82 00 A0 00 19");
        CHECK(display.state("values") == R"({"0x5000":1,"0x5000:32":131070,"0x5001":-2})");
        CHECK(display.state("texts") + display.state("brightness") + display.state("beeps") ==
              R"({"0x5010":"Hi!"}301)");
        CHECK(display.emit("text 0x5010 A") == "H 08 83 50 10 02 41 FF FF FF");
        display.say("H 0B 82 03 10 H 01 00 00 01 00 19 H 0F 82 03 10 H 02 00 00 01 FF FF 07 01 00 01");
        display.say("H 05 82 03 0F 00 00");
        CHECK(display.state("graphs") == R"({"0":[25,65535]})");
    }

    TEST_CASE("a reset makes it silent and forgetful, and a write that would harm it is told") {
        SimulatedDwin display;
        display.say("H 05 82 10 00 04 D2");
        CHECK(display.say("H 09 82 00 04 55 AA H 00 00 H 04 83 10 00 01") == "H 03 82 4F 4B");
        CHECK(display.device->take_hazards() == Words{"a write to 0x0006 updates the program"});
        CHECK(display.say("H 04 83 10 00 01").empty());
        CHECK(display.say("H 04 83 10 00 01") == "H 06 83 10 00 01 00 00");
    }
}

} // namespace
} // namespace idisp::test
