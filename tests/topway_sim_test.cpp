#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/protocols/topway/sim/double.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

std::string with_letter_replaced(const std::string& text, char letter, std::string_view replacement) {
    return join(split(text, letter), replacement);
}

/// Talks to a simulated TOPWAY in hex. T stands for the tail, and K for the four bytes that guard some commands.
class TopwayTalk {
public:
    /// Sends a byte at a time, and returns the answer, with "ok" for `:>` and "failed" for `!>`.
    std::string say(const std::string& text) {
        const std::string with_tails = with_letter_replaced(text, 'T', "CC33C33C");
        const std::string whole = with_letter_replaced(with_tails, 'K', "55AA5AA5");
        for (const std::uint8_t byte : hex(whole))
            device_->receive(sim::Channel::pc, Bytes{byte}, now_);
        std::string answer = to_hex(device_->collect(sim::Channel::pc, now_));
        for (const auto& [bytes, sign] : {std::pair{"CC33C33C", "T"}, {"3A3E", " ok "}, {"213E", " failed "}})
            while (contains(answer, bytes))
                answer.replace(answer.find(bytes), std::string_view(bytes).size(), sign);
        return std::string(trim(answer));
    }

    [[nodiscard]] std::string state(std::string_view key) const {
        const Json all = device_->state();
        return all.find(key) != nullptr ? to_text(*all.find(key)) : "none";
    }

    sim::Device& device() { return *device_; }
    void wait(Duration time) { now_ += time; }

private:
    Time now_;
    std::unique_ptr<sim::Device> device_ = sim::make_topway({}, Charset("CP437"), true);
};

TEST_SUITE("simulated TOPWAY") {

    TEST_CASE("neighbours and fills share the memory of single variables") {
        TopwayTalk display;
        CHECK(display.say("AA3F 00080000 0003 0007 T") == "ok");
        CHECK(display.say("AA82 00080002 02 CC33 C33C T") == "ok");
        CHECK(display.say("AA83 00080000 04 T") == "AA8300080000040007T0000T ok");
        CHECK(display.say("AA3E 00080004 T") == "AA3EC33CT ok");
        CHECK(display.say("AA47 00020004 0002 FFFFFFFE T AA4A 00030000 0001 0000000000000009 T") == "ok  ok");
        CHECK(display.say("AA45 00020008 T") == "AA45FFFFFFFET ok");
        CHECK(display.say("AA46 00000080 0002 4100 T AA42 00000080 0000 T") == "ok  ok");
        CHECK(display.state("texts") == R"({"0x000080":"","0x000100":"A"})");
        CHECK(display.say("AA3F 0008FFFE 0002 0001 T") == "failed");
        CHECK(display.say("AA3E 0008FFFE T") == "AA3E0000T ok");
    }

    TEST_CASE("graphs, registers, bitmaps and user flash") {
        TopwayTalk display;
        CHECK(display.say("AA4D 00060000 0003 0001 0002 FFFD T AA4E 00060000 0003 0005 T") == "ok  ok");
        CHECK(display.state("graphs") == R"({"0x060000":[2,-3,5]})");
        CHECK(display.say("AA4E 0007FFFE 0002 0005 T") == "failed");
        CHECK(display.say("AA3B 00FFFF21 09 T AA3C 00FFFF21 T") == "ok AA3C00FFFF2109T ok");
        CHECK(display.say("AA4B 00040000 00000007 T AA30 T").empty());
        CHECK(display.say("00") == "ok");
        CHECK(display.state("bitmaps") == R"({"0x040000":7})");
        CHECK(display.say("AA90 00000010 0004 T T") == "ok");
        display.device().reset({});
        CHECK(display.say("AA30 T").empty());
        display.wait(2s);
        CHECK(display.say("AA91 0000000F 0005 T") == "AA91FFTT ok");
        CHECK(display.say("AA91 0003FFFF 0002 T") == "failed");
        CHECK(display.state("graphs") == "{}");
    }

    TEST_CASE("what has no effect to show is answered and recorded") {
        const std::vector<Words> commands{
            {"AA79 00 T", "key_click", "0"},
            {"AA5E 003C 10 T", "screen_saver", R"({"seconds":60,"backlight":16})"},
            {"AA7E 01 0002 03 00 F800 T", "colors", R"({"number 2:3 text":"0xF800"})"},
            {"AA7F 00 0002 03 01 0000 T", "colors", R"({"string 2:3 background":"transparent"})"},
            {"AAE8 K 01 T", "frozen", "true"},
            {"AAE0 K 03 83 00 T", "baud", "9600"},
            {"AAE7 01 05 T", "code_page", R"({"country":1,"page":5})"},
            {"AAE1 02 T", "project", "2"},
            {"AAE4 K T", "calibrated", "true"},
            {"AAE3 3132 00 T", "drive_unlocked", "true"},
            {"AAE2 K T", "drive_erased", "true"},
            {"AA4C 00040000 00000001 T 00", "bitmaps", R"({"0x040000":1})"}};
        for (const Words& command : commands) {
            INFO(command[0]);
            TopwayTalk display;
            CHECK(display.say(command[0]) == "ok");
            CHECK(display.state(command[1]) == command[2]);
        }
        CHECK(TopwayTalk().say("AA93 00000000 0002 T") == "AA93FFFFT ok");
        CHECK(TopwayTalk().say("AAE2 00000000 T") == "failed");
    }

    TEST_CASE("a malformed frame gets no answer, and does not cost the next one") {
        for (const std::string wrong : {"AA70 0001 00 T", "AA70 00 T", "AA01 T", "70 0001 T", "AA42 00000080 41 T"}) {
            INFO(wrong);
            TopwayTalk display;
            CHECK(display.say(wrong).empty());
            CHECK(display.say("AA70 0002 T") == "ok");
            CHECK(display.state("page") == "2");
        }
    }

    TEST_CASE("the touch mode decides what is reported") {
        const auto reports_after = [](const std::string& command) {
            TopwayTalk display;
            display.say(command);
            display.device().emit({"key", "0", "1", "pressed"}, {});
            display.device().emit({"touch", "2", "3"}, {});
            return display.say("");
        };
        CHECK(reports_after("AAE0 K 07 83 00 T") == "AA79000001T");
        CHECK(reports_after("AAE0 K 07 82 00 T") == "AA7200020003T");
        CHECK(reports_after("AAE0 K 07 81 00 T") == "AA7300020003T");
        CHECK(reports_after("AAE8 K 01 T") == "AA7300020003TAA7200020003T");
        CHECK(reports_after("AAE0 K 07 00 00 T").empty());
    }
}

} // namespace
} // namespace idisp::test
