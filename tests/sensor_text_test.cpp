#include "idisp/base/charset.hpp"
#include "idisp/base/measurement.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/panel/payload.hpp"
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
            CHECK((read.value == value && !read.other_meaning));
        }
        for (const std::string text : {"", "on", "nan", "inf", "12:30", "3 of 4", "1/2", "0x1", "1.2.3", "1,23.4",
                                       "10³", "1 2", "1h30", "1e999"}) {
            INFO(text);
            CHECK(!read_measurement(text));
        }
    }

    TEST_CASE("a number with two meanings is no value") {
        const auto shown = [](int max, const std::string& text) {
            const layout::Compiled compiled = compile(screen_of(format_text(
                R"({{"type": "bar", "name": "v", "x": 0, "y": 0, "width": 400, "height": 8, "max": {}}})", max)));
            return compiled.symbols.live_symbols("v").front().characters_for("v", text, panel::ignore_warning);
        };
        CHECK(shown(2000, "1.2k") == shown(2000, "1200"));
        CHECK(shown(11, "7.2 kW") == shown(11, "7.2"));
        for (const int max : {2, 2000})
            CHECK(error_of([&] { shown(max, "1,500"); }) == R"(2: "1,500" may mean 1.5 or 1500 | send a plain number)");
        CHECK(contains(error_of([&] { shown(2000, "1.2 kW"); }), "may mean 1.2 or 1200"));
        CHECK(contains(error_of([] { (void)panel::Scale{.factor = 2}.applied_to({"v", "3M"}); }), "may mean 3 or"));
    }

    TEST_CASE("a payload is plain JSON, and not read as a layout is") {
        const auto text_in = [](const char* payload) {
            return to_text(panel::read_device_json(payload).value_or("no"));
        };
        CHECK(text_in(R"({"image": "a\tb", "t": nan})") == R"({"image":"a\tb","t":null})");
        for (const char* wrong : {"[1,]", "[1] // one", R"({"image": "a\q"})"})
            CHECK(text_in(wrong) == R"("no")");
        CHECK(!panel::read_device_json(std::string(100'000, '[') + std::string(100'000, ']')));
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
