#include "idisp/layout/types/digits.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

std::string number(const std::string& keys) {
    return R"({"type": "number", "name": "v", "x": 10, "y": 10, )" + keys + "}";
}

std::string problems_of(const std::string& keys) {
    return problems(R"({"firmware": "spec", "screens": [{"objects": [)" + number(keys) + "]}]}");
}

TEST_SUITE("number") {
    TEST_CASE("in each size, every value is one message and reads back from the pixels") {
        for (const int height : {24, 32, 40, 64, 80, 96}) {
            ObjectBench bench(
                number(format_text(R"("height": {}, "chars": 5, "format": "%.1f", "unit": "°C")", height)));
            CHECK(bench.reads("v") == "--");
            for (const char* value : {"888.8", "-12.3", "456.7", "9.0", "1:05"}) {
                CHECK(bench.send({std::string("v ") + value}) == 1);
                CHECK(bench.reads("v") == value);
            }
            bench.send({"v unavailable"});
            CHECK(bench.reads("v") == "--");
        }
    }

    TEST_CASE("no two characters look alike, except for the letter O and the zero") {
        for (const layout::DigitFace face : layout::DigitFace::all()) {
            std::set<std::optional<layout::DigitFace::Columns>> seen;
            for (const char character : layout::DigitFace::characters())
                seen.insert(face.draw({&character, 1}));
            CHECK(seen.size() == layout::DigitFace::characters().size() - 1);
            CHECK(!seen.contains(std::nullopt));
        }
    }

    TEST_CASE("a value that does not fit shows bars, and never a part of itself") {
        ObjectBench bench(number(R"("chars": 4, "format": "%.1f")"));
        for (const char* value : {"v 99.96", "v -10", "v 1e300"}) {
            bench.send({"v 1", value});
            CHECK(bench.reads("v") == "###");
        }
        CHECK(bench.warnings.size() == 1);
    }

    TEST_CASE("without a format, decimals are rounded off until the number fits") {
        ObjectBench bench(number(R"("chars": 5)"));
        Words shown;
        for (const char* value : {"23.399999618530273", "-1.23456", "999.96", "1e-7", "2.50", "123456.7"}) {
            bench.give({"v", value});
            shown.push_back(bench.reads("v"));
        }
        CHECK(join(shown, " ") == "23.4 -1.23 1000 0 2.50 #####");
    }

    TEST_CASE("a text whose digits might be wrong is no value") {
        ObjectBench bench(number(R"("unit": "W")"));
        bench.on_refusal = panel::OnRefusal::clears_and_warns;
        for (const char* value : {"v 1.2 kW", "v 1,500", "v on"}) {
            bench.send({"v 57 W"});
            CHECK(bench.reads("v") == "57");
            bench.send({value});
            CHECK(bench.reads("v") == "--");
        }
    }

    TEST_CASE("thresholds and states change its colours") {
        ObjectBench bench(number(
            R"("thresholds": [{"from": 30, "color": "red"}], "states": {"off": {"text": "OFF", "color": "blue"}})"));
        bench.send({"v 30"});
        CHECK(bench.pixels_in("red") > 0);
        bench.send({"v OFF"});
        CHECK(bench.reads("v") == "OFF");
        CHECK(bench.pixels_in("red") == 0);
        bench.send({"v 29.9"});
        CHECK(bench.pixels_in("blue") + bench.pixels_in("red") == 0);
    }

    TEST_CASE("a sample is scaled once, as any value is") {
        const auto picture = [](const std::string& keys) { return preview(compile(screen_of(number(keys)))); };
        CHECK(picture(R"("sample": 500, "factor": 0.1)") == picture(R"("sample": 50)"));
    }

    TEST_CASE("what cannot be drawn is an error that names what can") {
        CHECK(problems_of(R"("chars": 12)") == "1: error: 12 large characters do not fit in one message");
        CHECK(problems_of(R"("height": 20)").starts_with("1: error: this number has no room in 480x20"));
        CHECK(problems_of(R"("height": 70)") == "1: note: this number's digits fill 64 of its height of 70");
        CHECK(problems_of(R"("format": "%d W")") == R"(1: error: a number cannot draw "0 W")");
        CHECK(contains(problems(R"({"theme": "dark", "firmware": "spec", "screens": [{"objects": [
            {"type": "card", "width": 50}, )" +
                                number(R"("chars": 3)") + "]}]}"),
                       "warning: this number lies on several colours"));
        CHECK(problems_of(R"("chars": 2, "sample": 100)") == "1: warning: the sample does not fit");
        CHECK(problems_of(R"("chars": 2, "sample": 100, "factor": 0.1)").empty());
        CHECK(problems_of(R"("chars": 2, "placeholder": "---")") == "1: error: the placeholder does not fit");
    }
}

} // namespace
} // namespace idisp::test
