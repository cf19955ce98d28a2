#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/panel/project.hpp"
#include "idisp/protocols/nextion/sim/double.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

class SimulatedNextion {
public:
    explicit SimulatedNextion(sim::Pace pace = sim::Pace::instant)
        : device(sim::make_nextion({.pace = pace, .faults = {}}, Charset("ISO-8859-1"))) {}

    /// Each semicolon ends a command. Returns the replies in hex, with T for three FF.
    std::string say(const std::string& commands, Duration then = 1s) {
        device->receive(sim::Channel::pc, as_bytes(replaced(commands, ";", "\xFF\xFF\xFF")), now_);
        now_ += then;
        return replaced(to_hex(device->collect(sim::Channel::pc, now_), " "), "FF FF FF", "T");
    }

    std::string emit(const std::string& event) {
        device->emit(split(event, ' '), now_);
        return say("");
    }

    std::string reset() {
        device->reset(now_);
        return say("sendme;", 3s);
    }

    [[nodiscard]] std::string state(const char* key) const { return to_text(device->state()[key]); }

    void use_project() const {
        device->set_project(
            {.pages = {"home", "setup"},
             .places = {{"a", {.kind = panel::PlaceKind::text, .spelling = "", .wire_name = "home.t0.txt", .room = 3}},
                        {"b", {.spelling = "", .wire_name = "setup.h0.val"}},
                        {"c", {.kind = panel::PlaceKind::graph, .spelling = "0:5:0"}}}});
    }

    std::unique_ptr<sim::Device> device;

private:
    Time now_;
};

TEST_SUITE("simulated nextion") {
    TEST_CASE("it replies as the instruction set says, at each level of bkcmd") {
        SimulatedNextion display;
        CHECK(display.say("n0.val=-10;get n0.val;t0.txt=\"ab123\";get t0.txt;") == "71 F6 T T 70 61 62 31 32 33 T");
        CHECK(display.say(R"(t0.txt="\"\\\r";get t0.txt;t0.txt="\x";t0.txt="a"b";)") == "70 22 5C 0D 0A T 20 T 1A T");
        CHECK(display.say("bkcmd=3;page 1;sendme;add 1,0,7;printh 01 02;what;") == "01 T 01 T 66 01 T 01 02 00 T");
        CHECK(display.say("bkcmd=1;what;dim=5;bkcmd=0;what;dim=6;get dim;") == "01 T 01 T 71 06 00 00 00 T");
        CHECK(display.state("graphs") == R"({"1:1:0":[7]})");
    }

    TEST_CASE("a project's components are local, and its texts are cut") {
        SimulatedNextion display;
        display.use_project();
        CHECK(display.say("t0.txt=\"long\";setup.h0.val=1;n9.val=1;page 2;add 6,0,1;") == "1A T 1A T 03 T 12 T");
        CHECK(display.say("addt 5,0,2;\x09") == "FE T");
        CHECK(display.say("\xFF") == "FD T");
        CHECK(display.state("texts") + display.state("graphs") == R"({"home.t0":"lon"}{"0:5:0":[9,255]})");
        CHECK(display.say("page setup;h0.val=4;get setup.h0.val;page 0;get t0.txt;") == "71 04 00 00 00 T 70 T");
    }

    TEST_CASE("asleep it only answers questions, and it says when it has started") {
        SimulatedNextion display;
        CHECK(display.emit("sleep") == "86 T");
        CHECK(display.say("n0.val=1;sendme;get n0.val;sleep=0;sendme;") == "71 00 00 00 00 T 66 00 T");
        CHECK(display.reset() == "00 00 00 T 88 T");
        display.say("dims=40;");
        CHECK(display.device->take_hazards() == Words{"dims has changed a lasting setting"});
    }

    TEST_CASE("the user's touches are reported in both usual ways") {
        SimulatedNextion display;
        CHECK(display.emit("key 0 1 pressed") == "65 00 01 01 T");
        CHECK(display.emit("value h0 42") == "91 68 30 00 2A 00 00 00 T");
        CHECK(display.emit("value h0 43 4") == "65 00 04 01 T 65 00 04 00 T");
        CHECK(display.emit("page 1") + display.emit("touch 1 2") == "");
        display.say("sendxy=1;");
        CHECK(display.emit("touch 300 2 released") == "67 01 2C 00 02 00 T");
    }

    TEST_CASE("while a page loads, only 1024 bytes wait") {
        SimulatedNextion display(sim::Pace::real);
        CHECK(display.say("page 1;sendme;", 390ms).empty());
        CHECK(display.say("") == "66 01 T");
        CHECK(display.say("page 0;" + repeated("n0.val=1;", 93)).empty());
        CHECK(display.say("page 0;" + repeated("n0.val=1;", 94)) == "24 T");
    }

    TEST_CASE("an upload that is cut off leaves it without a project, at 9600 baud") {
        SimulatedNextion display;
        const std::string block(4096, 'a');
        CHECK(display.say("whmi-wris 5000,921600,1;") == "05");
        CHECK(display.say(block) == "08 00 00 00 00");
        CHECK(display.reset().empty());
        CHECK(display.state("baud") + display.state("project_size") + display.say("sendme;") == "9600null00 T");
        CHECK(display.say("whmi-wri 4097,9600,0;" + block + "b", 3s) == "05 05 05 00 00 00 T 88 T");
        CHECK(display.state("baud") + " " + display.state("project_size") == "115200 4097");
    }
}

} // namespace
} // namespace idisp::test
