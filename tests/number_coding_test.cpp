#include "idisp/protocols/common/number_coding.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

using protocols::NumberCoding;
using protocols::NumberKind;

/// The raw number, or the error.
std::string raw_for(const NumberCoding& coding, const std::string& text) {
    std::string raw;
    const std::string error = error_of([&] { raw = std::to_string(coding.to_raw({"v", text})); });
    return raw.empty() ? error : raw;
}

TEST_SUITE("number coding") {

    TEST_CASE("decimals are rounded, not cut") {
        CHECK(raw_for({.decimals = 1}, "21,46 °C") == "215");
        CHECK(raw_for({.decimals = 2}, "1.005") == "101");
        CHECK(raw_for({.decimals = 2}, "-1.005") == "-101");
        CHECK(raw_for({}, "21.0") + raw_for({}, "-0.4") + raw_for({}, "0x10") == "21016");
        CHECK(raw_for({.decimals = 1, .scale = {.factor = 0.001}}, "1250") == "13");
    }

    TEST_CASE("a number that does not fit never wraps round") {
        const NumberCoding tenths{.bits = 16, .decimals = 1};
        CHECK(raw_for(tenths, "3276.74") + raw_for(tenths, "-3276.8") == "32767-32768");
        CHECK(raw_for(tenths, "3276.75") ==
              R"(2: "3276.75" does not fit in the 16 bits of "v" | give a number from -3276.8 to 3276.7)");
        const NumberCoding huge{.bits = 64, .kind = NumberKind::without_sign};
        CHECK(raw_for(huge, "18446744073709551615") == "-1");
        CHECK(raw_for({.bits = 64}, "-9223372036854775807") == "-9223372036854775807");
        for (const char* text : {"-1", "18446744073709551616", "1e300"})
            CHECK(contains(raw_for(huge, text), "from 0 to 18446744073709551615"));
        CHECK(contains(raw_for({.bits = 64}, "9223372036854775808"), "does not fit"));
        CHECK(contains(raw_for({.kind = NumberKind::floating}, "1e39"), "does not fit"));
    }

    TEST_CASE("floats, colours, states and no value") {
        CHECK(raw_for({.kind = NumberKind::floating}, "1.5") == std::to_string(0x3FC00000));
        CHECK(raw_for({.bits = 16, .kind = NumberKind::color}, "red") == "-2048");
        CHECK(raw_for({.kind = NumberKind::color}, "red") == "63488");
        const NumberCoding mode{.state_names = {"off", "on", "fault"}, .state_numbers = {4, 5, 6}, .placeholder = -1};
        CHECK(raw_for(mode, "FAULT") + raw_for(mode, "true") + raw_for(mode, "4") + raw_for(mode, "nan") == "654-1");
        CHECK(contains(raw_for(mode, "7"), R"(has no state "7")"));
        CHECK(mode.to_words(6) + mode.to_words(7) == "fault7");
        CHECK(contains(raw_for({}, "unavailable"), "placeholder"));
    }

    TEST_CASE("the words for a raw number lead back to it") {
        const std::vector<NumberCoding> codings{{.bits = 16, .decimals = 3},
                                                {.bits = 16, .kind = NumberKind::color},
                                                {.kind = NumberKind::without_sign, .decimals = 1},
                                                {.decimals = 1, .scale = {.factor = 1.8, .offset = 32}},
                                                {.kind = NumberKind::floating}};
        Random random(1);
        for (const NumberCoding& coding : codings) {
            for (int round = 0; round < 300; ++round) {
                const int raw =
                    coding.bits == 16 ? random.between(-32768, 32767) : random.between(-1'000'000'000, 1'000'000'000);
                const std::string words = coding.to_words(raw);
                INFO(words);
                CHECK((contains(words, "nan") || raw_for(coding, words) == std::to_string(raw)));
            }
        }
        CHECK(NumberCoding{.decimals = 1}.to_words(-35) + " " + NumberCoding{.decimals = 2}.to_words(700) == "-3.5 7");
    }
}

} // namespace
} // namespace idisp::test
