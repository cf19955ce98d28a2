// Lists of sources, maps, and the state for any other text.
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

std::string label_with(const std::string& keys) {
    return R"({"type": "interactivelabel", "name": "v", "x": 0, "y": 0, "placeholder": "--", )" + keys + "}";
}

/// What the label reads after each of the lines.
std::string readings_after(const std::string& keys, const Words& lines) {
    ObjectBench bench(label_with(keys));
    Words readings;
    for (const std::string& line : lines) {
        bench.send({line});
        readings.push_back(bench.reads("v"));
    }
    return join(readings, "|");
}

TEST_SUITE("wording") {

    TEST_CASE("of a list of sources, the newest message counts, and each may have a field of its own") {
        const std::string keys =
            R"("field": "a", "source": ["one", {"topic": "two", "field": "b", "where": {"id": 1}}])";
        CHECK(readings_after(keys, {R"(one {"a": 1, "b": 2})", R"(two {"a": 3, "b": 4, "id": 1})",
                                    R"(two {"b": 5, "id": 2})", R"(one {"a": 6})"}) == "1|4|4|6");
    }

    TEST_CASE("on a label with rows, a list has an entry for each row, and that may be a list") {
        ObjectBench bench(R"({"type": "interactivelabel", "rows": ["a", "b"], "x": 0, "y": 0, "chars": 5,
            "source": ["one", ["two", "three"]], "map": [{"x": "A"}, {"x": "B"}]})");
        bench.send({"one x", "three x"});
        CHECK(bench.reads_all({"a", "b"}) == "A|B");
        bench.send({"two 2"});
        CHECK(bench.reads_all({"a", "b"}) == "A|2");
    }

    TEST_CASE("a map comes before the scale and the format, for a source and for a name, and is applied once") {
        const std::string keys =
            R"("source": "s", "factor": 2, "format": "%.1f", "map": {"low": 1, "1": 7, "bad": null})";
        CHECK(readings_after(keys, {"s LOW", "v 1", "v 3", "s bad"}) == "2.0|14.0|6.0|--");
        CHECK(readings_after(R"("map": {"a": "b", "*": "other"})", {"v a", "v b", "v unknown"}) == "b|other|--");
    }

    TEST_CASE("a touch on a toggle is not mapped, and a sample is") {
        ObjectBench bench(R"({"type": "toggle", "name": "t", "x": 0, "y": 0, "sample": "LOCKED",
            "map": {"LOCKED": "on", "on": "off"}})");
        bench.send({"t on"});
        CHECK(bench.press({"t"}) == "t on");
        CHECK(bench.reads("t") == "on");
    }

    TEST_CASE("the state * takes any text that has a value and names no other") {
        CHECK(readings_after(R"("states": {"ok": {"text": "Fine"}, "*": {"text": "! {value}"}})",
                             {"v OK", "v E42 in the pump", "v unavailable", "v {value}"}) ==
              "Fine|! E42 in the pump|--|! {value}");
        CHECK(readings_after(R"("states": {"0": {"text": "None"}, "*": {}}, "format": "%d away")", {"v 0", "v 2.0"}) ==
              "None|2 away");
        CHECK(readings_after(R"("states": {"*": {"text": "Error"}}, "thresholds": [{"from": 5, "color": "red"}])",
                             {"v 3", "v 7", "v E1"}) == "3|7|Error");
        CHECK(readings_after(R"("chars": 5, "states": {"*": {"text": "! {value}"}})", {"v 1234"}) == "#####");
    }

    TEST_CASE("in a file of names, * is a number or a text") {
        const auto dialect = protocols::find_protocol("topway").dialect({});
        Source source("names.json", as_bytes(R"({"targets": {
            "n": {"value": "0x080000", "states": {"off": 0, "on": 1, "*": 9}},
            "t": {"text": "0x80", "states": {"ok": "Fine", "*": "! {value}"}}}})"));
        const protocols::PlaceNames names = read_names(source, "topway", *dialect).places;
        const auto number_for = [&](const std::string& text) {
            return std::get<protocols::SetValue>(names.at("n").request_for({"n", text})).value;
        };
        CHECK((number_for("ON") == 1 && number_for("jammed") == 9 && number_for("5") == 9 && number_for("") == -32768));
        CHECK(std::get<protocols::SetText>(names.at("t").request_for({"t", "E1"})).text == "! E1");
    }

    TEST_CASE("mistakes in these keys are named") {
        const auto problem = [](const std::string& keys) { return problems(screen_of(label_with(keys))); };
        CHECK(contains(problem(R"("source": [])"), R"("source" is an empty list)"));
        CHECK(contains(problem(R"("source": [{"field": "a"}])"), R"(a source needs "topic")"));
        CHECK(contains(problem(R"("source": ["a", 5])"), R"("source" must be a string, not a number)"));
        CHECK(contains(problem(R"("map": "a")"), R"("map" must be an object)"));
        CHECK(contains(problem(R"("map": {"a": ["b"]})"), "a word must become a text"));
    }
}

} // namespace
} // namespace idisp::test
