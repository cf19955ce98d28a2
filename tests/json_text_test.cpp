#include "idisp/base/charset.hpp"
#include "idisp/base/json_text.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

std::string with_b(const std::string& text) {
    const JsonText json(text);
    return json.with_member(json.root(), "b", Json::object({{"c", Json::Array{1, "é\n"}}}), {"a"});
}

std::string without_item(const std::string& text, std::size_t position) {
    const JsonText json(text);
    return json.without(json.root().as<Json::Array>()->at(position));
}

std::string with_nine(const std::string& text) {
    const JsonText json(text);
    return json.with_item(json.root(), "9");
}

TEST_SUITE("json text") {
    TEST_CASE("a member is set where it stands, or added in the manner of its neighbours") {
        const std::string b = R"("b": { "c": [1, "é\n"] })";
        CHECK(with_b(R"({"b" : /*]*/ [1, [2]] /*}*/,})") == R"({"b" : /*]*/ { "c": [1, "é\n"] } /*}*/,})");
        CHECK(with_b("{}") == "{ " + b + " }");
        CHECK(with_b("{ \"a\": 1, // one\n  \"z\": 2 }") == "{ \"a\": 1, " + b + ", // one\n  \"z\": 2 }");
        CHECK(with_b("{\r\n\t\"a\": 1 // one\r\n}") == "{\r\n\t\"a\": 1, // one\r\n\t" + b + "\r\n}");
        CHECK(with_b("{\n \"a\": 1,\n \"z\": 2\n}") == "{\n \"a\": 1,\n " + b + ",\n \"z\": 2\n}");
        CHECK(with_b(R"({ "y": 1, "z": [] })") == R"({ "y": 1, )" + b + R"(, "z": [] })");
    }

    TEST_CASE("a new item gets a line of its own") {
        CHECK(with_nine("[1]\n") == "[1, 9]\n");
        CHECK(with_nine("// a\n[]") == "// a\n[\n  9 ]");
        CHECK(with_nine("[\n    1,\n    2, // two\n]") == "[\n    1,\n    2, // two\n    9,\n]");
        CHECK(with_nine("[ 1,\n   2 ]") == "[ 1,\n   2,\n   9 ]");
    }

    TEST_CASE("an entry goes with one comma, and comments stay") {
        CHECK(without_item("[1, 2, 3]", 1) == "[1, 3]");
        CHECK(without_item("[1, 2, 3]", 2) == "[1, 2]");
        CHECK(without_item("[ 1 ]", 0) == "[ ]");
        CHECK(without_item("[1, 2,\n 3]", 1) == "[1,\n 3]");
        CHECK(without_item("[\r\n  1,\r\n  2,\r\n]", 1) == "[\r\n  1,\r\n]");
        CHECK(without_item("[\n  1, // one\n  2\n]", 1) == "[\n  1 // one\n]");
        CHECK(without_item("[\n  1, // one\n  2 ]", 1) == "[\n  1 // one\n  ]");
        CHECK(without_item("[\n  1 /* , */ , // one\n  2\n]", 0) == "[\n  /* , */  // one\n  2\n]");
    }

    TEST_CASE("a comment above an item moves with it") {
        const JsonText json("[ // all\n  1,\n  // two\n  2, 3 ]");
        CHECK(json.reordered(json.root(), std::array<std::size_t, 3>{1, 2, 0}) == "[ // all\n  // two\n  2,\n  3, 1 ]");
    }

    TEST_CASE("a file keeps its encoding, its mark and its padding") {
        for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE"}) {
            const auto saved = [&](const std::string& text) {
                return Charset(encoding).encode_exactly("\uFEFF" + text + "\x1A");
            };
            CHECK(file_with_text(saved("[\"😀e\u0301\", 1]"), "[\"😀e\u0301\", \"ж\"]") ==
                  saved("[\"😀e\u0301\", \"ж\"]"));
        }
        const Bytes half_a_character{0xFF, 0xFE, 0x00, 0xD8, '1', 0};
        CHECK(contains(error_of([&] { file_with_text(half_a_character, "2"); }), "save it as UTF-8"));
    }
}

} // namespace
} // namespace idisp::test
