#include "idisp/base/charset.hpp"
#include "idisp/base/measurement.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/panel/text_lines.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

TEST_SUITE("sensor texts") {
    TEST_CASE("a character that the display lacks gets a look-alike that does not change a number") {
        CHECK(from_cp437(to_cp437(with_look_alikes("12 μg/m³ CO₂ 21℃ 3 € 5 kΩ m² ㎞ Œ"))) ==
              "12 µg/m3 CO2 21°C 3 EUR 5 kΩ m² km OE");
        CHECK(from_cp437(to_cp437(with_look_alikes("10³ 10⁻² 10¹² s⁻¹ 1¾ 1½"))) == "10^3 10^-2 10^12 s-1 1 3/4 1½");
        CHECK(with_look_alikes("Ж") == "Ж");
    }

    TEST_CASE("numbers with any marks and units") {
        const std::vector<std::pair<std::string, double>> cases{{"57%", 57},
                                                                {"+0,5", 0.5},
                                                                {"−21.5 °C", -21.5},
                                                                {".5", 0.5},
                                                                {"1e3", 1000},
                                                                {"1,234.5", 1234.5},
                                                                {"1.234,5", 1234.5},
                                                                {"1\u202F234,5", 1234.5},
                                                                {"1’234.5", 1234.5},
                                                                {"1,234,567", 1234567},
                                                                {"12,34,567", 1234567},
                                                                {"1.500", 1.5},
                                                                {"0,500", 0.5},
                                                                {"12 µg/m³", 12},
                                                                {"400 ppm CO₂", 400},
                                                                {"300 K", 300},
                                                                {"5 Ж", 5},
                                                                {"3 €", 3},
                                                                {"9 PM2.5", 9},
                                                                {"2 m s⁻¹", 2}};
        for (const auto& [given, value] : cases) {
            const std::string text = given;
            INFO(text);
            const Measurement read = read_measurement(text).value_or(Measurement());
            CHECK((read.value == value && read.doubt == Measurement::Doubt::none));
        }
        for (const std::string text : {"", "on", "nan", "inf", "12:30", "3 of 4", "1/2", "0x1", "1.2.3", "1,23.4",
                                       "10³", "1 2", "1h30", "1e999"}) {
            INFO(text);
            CHECK(!read_measurement(text));
        }
    }

    TEST_CASE("a bar takes the reading that its range has room for, and says when there was a choice") {
        const auto shown = [](int max, const std::string& text, const std::string& meant) {
            const layout::Compiled compiled = compile(screen_of(format_text(
                R"({{"type": "bar", "name": "v", "x": 0, "y": 0, "width": 400, "height": 8, "max": {}}})", max)));
            const layout::LiveTarget bar = compiled.targets.live_targets("v").front();
            std::string said;
            const layout::TextWarning warn = [&](const std::string&, const std::string& message) { said += message; };
            CHECK(bar.characters_for("v", text, warn) == bar.characters_for("v", meant, warn));
            return said;
        };
        CHECK(shown(2000, "1.2k", "1200").empty());
        CHECK(shown(11, "7.2 kW", "7.2").empty());
        CHECK(shown(2000, "1,500", "1500") ==
              R"("1,500" may mean 1.5 or 1500, and "v" shows 1500; send a plain number)");
        CHECK(contains(shown(2, "1,500", "1.5"), "shows 1.5;"));
        CHECK(contains(shown(2000, "1.2 kW", "1.2"), "shows 1.2;"));
    }

    TEST_CASE("a scaled number shows no error of floating point") {
        const panel::Scale to_celsius{.factor = 0.1, .offset = -273.15};
        CHECK(to_celsius.applied_to({"v", "2946,5"}) == "21.5");
        CHECK(to_celsius.applied_to({"v", "2731.5;;off"}) == "0;;off");
        CHECK(panel::Scale{.factor = 1e-6}.applied_to({"v", "20 W"}) == "0.00002");
        CHECK(panel::Scale{.factor = 1e15}.applied_to({"v", "2"}) == "2000000000000000");
        CHECK(panel::Scale{.factor = 1e15}.applied_to({"v", "1e300"}).empty());
    }

    TEST_CASE("nan and inf mean no value in any spelling") {
        for (const char* text : {"NaN", "-nan", "nan(ind)", "+Inf", "-Infinity", "ovf", "-1.#IND", "1.#QNAN"})
            CHECK(panel::means_no_value(text));
        for (const char* text : {"info", "nano", "(nan)", "0"})
            CHECK(!panel::means_no_value(text));
    }

    TEST_CASE("a last empty line clears the label if it comes by itself") {
        const auto texts_with_pause = [](Duration pause) {
            std::string seen;
            panel::TextLines lines(
                "t", [&](const panel::Line& text) { seen += "[" + text.text + "]"; }, [](const Error&) {});
            lines.feed(as_bytes("ALARM\n"), Time(1s));
            lines.feed(as_bytes("\n"), Time(1s + pause));
            lines.finish();
            return seen;
        };
        CHECK(texts_with_pause(1s) == "[ALARM][]");
        CHECK(texts_with_pause(5ms) == "[ALARM]");
    }
}

} // namespace
} // namespace idisp::test
