#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/date_time.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/base/rate_limit.hpp"
#include "idisp/base/unicode.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

/// The value on one line, or the first problem.
std::string read_json(std::string_view text) {
    Source source("a.json", as_bytes(text));
    try {
        const Json json = parse_json(source);
        source.throw_if_failed();
        return to_text(json);
    } catch (const Error& error) {
        const Diagnostic& first = error.diagnostics().at(0);
        return format_text("{}:{}: {}", first.line, first.column, first.message);
    }
}

TEST_SUITE("base") {
    TEST_CASE("a rate limit lets a burst through, then one in each interval, and recovers") {
        RateLimit limit(2, 1s);
        const auto taken_at = [&](Duration time) {
            int taken = 0;
            for (int turn = 0; turn < 10; ++turn)
                taken += limit.take(Time(time)) ? 1 : 0;
            return taken;
        };
        CHECK(taken_at(10s) == 3);
        CHECK(taken_at(10500ms) == 0);
        CHECK(taken_at(11s) == 1);
        CHECK(taken_at(1h) == 3);
    }

    TEST_CASE("a decimal number has digits, a point and an exponent, and no other form") {
        CHECK(to_decimal("-1.5e3") == -1500);
        CHECK(to_decimal(".5") == 0.5);
        for (const char* text : {"", "-", "+1", " 1", "1 ", "1,5", "0x10", "inf", "nan", "1e999", "1e", "1.2.3"})
            CHECK_FALSE(to_decimal(text).has_value());
        std::string_view measurement = "21.5em";
        CHECK(take_decimal(measurement) == 21.5);
        CHECK(std::string(measurement) == "em");
    }

    TEST_CASE("JSON may have comments and trailing commas, which strings keep") {
        CHECK(read_json("// a\r{\"a\": [1, 2, /* , */ ], \"b\": \"//,]/*\",} // z") == R"({"a":[1,2],"b":"//,]/*"})");
        CHECK(read_json("[,]") == "1:2: invalid JSON: a value is missing in front of this");
    }

    TEST_CASE("JSON errors point at their place") {
        CHECK(read_json("{\"a\": 1\n \"b\": 2}") == "2:2: invalid JSON: a comma is missing in front of this");
        CHECK(read_json(R"([{"a": 1, {"b": 2}])") == "1:11: invalid JSON: a } is missing in front of this");
        CHECK(read_json(R"([{"a": 1])") == "1:9: invalid JSON: a } is missing in front of this");
        CHECK(read_json(R"({"a": [1, "b": 2})") == "1:14: invalid JSON: a ] is missing in front of this");
        CHECK(read_json(R"([{"a": 1}}])") == "1:10: invalid JSON: there is a } too many, here or above");
        CHECK(read_json(R"({"a" 1})") == "1:6: invalid JSON: a colon is missing in front of this");
        CHECK(read_json("{\"é\": red}") == "1:7: invalid JSON: this is not a string, a number, true, false or null");
        CHECK(read_json("{\"a\": 1,\r\n\"a\": 2}") == "2:1: duplicate key \"a\"");
        CHECK(read_json("{\"a\": [1") == "1:7: the file ends before this is closed");
        CHECK(read_json("[\"a\n]") == "1:2: this string is not closed on its line");
        CHECK(read_json("[] /*") == "1:4: this comment is never closed");
        CHECK(read_json(" ") == "1:1: the file is empty");
    }

    TEST_CASE("quotes are suggested only where they help") {
        const auto hint = [](std::string_view text) {
            Source source("a.json", as_bytes(text));
            error_of([&] { parse_json(source); });
            return source.diagnostics().at(0).hint;
        };
        for (const char* helped : {"{a: 1}", R"({"a": #fff})", R"({"a": 64x64})", R"({"a": 0xF800})"})
            CHECK(hint(helped) == "put keys, words and colours in straight double quotes");
        CHECK(hint(R"({"a": 10px})") == "write a plain number such as 10, with no unit, sum or leading zero");
        CHECK(hint(R"({"a": True})") == "write it in lower case");
        CHECK(hint("{# note\n}") == "a comment starts with //");
        CHECK(hint("```json\n{}") == "remove the ``` lines that came with the copied text");
    }

    TEST_CASE("JSON may be 64 levels deep") {
        const std::string deepest = repeated("[", 64) + repeated("]", 64);
        CHECK(read_json(deepest) == deepest);
        CHECK(read_json(repeated("[", 100000)) == "1:65: nested more than 64 levels deep");
    }

    TEST_CASE("a lone backslash in an image path is a separator") {
        CHECK(read_json(R"({"image": "art\new\ui.png", "text": "a\nb"})") ==
              R"({"image":"art/new/ui.png","text":"a\nb"})");
        CHECK(read_json(R"({"image": "a\\caf\u00e9.png"})") == R"({"image":"a\\café.png"})");
    }

    TEST_CASE("a text file is UTF-8, or UTF-16 with a byte order mark") {
        const std::string text = "[\n\"25°C é€\"]";
        const auto saved_as = [](const char* encoding, const std::string& content) {
            return std::string(as_text(Charset(encoding).encode(content)));
        };
        for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE"})
            CHECK(read_json(saved_as(encoding, "\uFEFF" + text)) == "[\"25°C é€\"]");
        CHECK(read_json(saved_as("CP1252", text)) == "2:4: the byte 0xB0 is no UTF-8 text");
        CHECK(read_json(saved_as("UTF-16LE", text)) == "1:2: the byte 0x00 is no UTF-8 text");
        CHECK(read_json(saved_as("UTF-32LE", "\uFEFF" + text)) == "1:1: the byte 0x00 is no UTF-8 text");
        CHECK(read_json("[\"°\"] // \xB0") == "1:10: the byte 0xB0 is no UTF-8 text");
    }

    TEST_CASE("code page 437") {
        CHECK(to_hex(to_cp437("25°C e\u0301 →")) == "3235F8432082201A");
        CHECK(error_of([] { to_cp437("aЖ"); }) ==
              "2: \"Ж\" (U+0416) is not in code page 437 | replace it with a character that the display has");
        CHECK(error_of([] { to_cp437("a\xFF"); }) ==
              "2: the text \"a\\xFF\" is not UTF-8 | convert it first, with iconv -t UTF-8");
        CHECK(contains(error_of([] { to_cp437("e" + repeated("\u0323\u0301", 100000)); }),
                       "more than 30 accents on one letter"));
        for (int code = 1; code < 256; ++code)
            CHECK(to_cp437(from_cp437(Bytes{low_byte(code)})) == Bytes{low_byte(code)});
    }

    TEST_CASE("control codes never come out bare") {
        CHECK(printable("a\x1B[2J\xC2\x9B\xFF\n°") == "a\\x1B[2J\\u009B\\xFF\\n°");
        CHECK(to_text(Json("\x1B\x7F\xC2\x9B°")) == R"("\u001b\u007f\u009b°")");
    }

    TEST_CASE("a diagnostic shows the line and a caret, and shortens a long line") {
        Source source("a.json", as_bytes("one\n\tté x\n" + repeated("y", 500)));
        source.error(Offset{9}, "wrong", "mend it");
        source.warn(Offset{300}, "far");
        CHECK(format_diagnostic(source.diagnostics()[0]) ==
              "a.json:2:5: error: wrong\n   té x\n      ^\n  hint: mend it\n");
        CHECK(source.diagnostics()[1].excerpt == "..." + repeated("y", 160) + "...");
    }

    TEST_CASE("suggestions and numbers") {
        CHECK(suggest("scael", {"color", "scale"}) == "did you mean \"scale\"?");
        CHECK(suggest("zebra", {"color", "scale"}) == "use one of: color, scale");
        CHECK(to_integer("-9223372036854775808") == INT64_MIN);
        CHECK(to_integer("0x1F") == 31);
        for (const char* bad : {"", "9223372036854775808", "1x", "--1", "0x"})
            CHECK(!to_integer(bad));
    }

    TEST_CASE("dates") {
        CHECK(DateTime::parse("2024-09-01T04:05:06").weekday() == 7);
        CHECK(DateTime::from(DateTime::parse("2024-02-29 23:59:59").to_time() + 1s).text() == "2024-03-01T00:00:00");
        for (const char* bad : {"2023-02-29T00:00:00", "1999-01-01T00:00:00", "2024-01-01T24:00:00", "2024-1-1"})
            CHECK(contains(error_of([&] { DateTime::parse(bad); }), "is not a date and time"));
    }

    TEST_CASE("an endless line takes bounded memory") {
        LineSplitter lines(8);
        for (int i = 0; i < 1000; ++i)
            CHECK(lines.feed("noise").size() + lines.partial().size() <= 16);
        const auto done = lines.feed("12345678\nok\n");
        REQUIRE(done.size() == 2);
        CHECK((done[0].cut && done[0].text == "12345678" && !done[1].cut));
    }

    TEST_CASE("files are replaced all together or not at all") {
        Folder folder;
        const os::Path kept = folder.write("kept", as_bytes("old"));
        CHECK(contains(error_of([&] {
                           os::write_files({{kept, to_bytes("new")}, {folder.path() + "/no/file", {}}});
                       }),
                       "create its folder first"));
        CHECK(os::read_file(kept, 10) == to_bytes("old"));
        CHECK(os::list_folder(folder.path()) == Words{"kept"});

        os::make_link(folder.path() + "/link", kept);
        os::write_file(folder.path() + "/link", as_bytes("new"));
        CHECK(os::read_file(kept, 10) == to_bytes("new"));
        CHECK(contains(error_of([] { os::read_file("/dev/zero", std::size_t{1} << 20); }),
                       "larger than the limit of 1 MiB"));
    }
}

} // namespace
} // namespace idisp::test
