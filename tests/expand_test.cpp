#include "rig.hpp"

namespace idisp::test {
namespace {

/// The top-level keys, and then a screen with each list of objects.
std::string layout_with(const std::string& top, const Words& screens) {
    return R"({"firmware": "spec", )" + top + (top.empty() ? "" : ",") + "\n\"screens\": [{\"objects\": [" +
           join(screens, "]},\n{\"objects\": [") + "]}]}";
}

std::string stream_of(const std::string& top, const std::string& objects) {
    return intelligent::encode(to_stream(compile(layout_with(top, {objects})).content, {}, true));
}

/// Of all that can be touched.
std::string boxes_of(const std::string& objects, const std::string& top = "") {
    const layout::Compiled compiled = compile(layout_with(top, {objects}));
    Words boxes;
    for (const layout::Symbol& symbol : compiled.symbols.screens().front().objects)
        if (symbol.takes_touches)
            boxes.push_back(format_text("{},{} {}", symbol.box.x, symbol.box.y, to_text(symbol.box.size())));
    return join(boxes, "; ");
}

TEST_SUITE("expand") {
    TEST_CASE("an object's own keys win over its styles, later styles over earlier ones, and those over the grid's") {
        CHECK(
            stream_of(
                R"("colors": {"brand": "deep", "deep": "#123456", "red": "red"}, "styles": {
                  "base": {"type": "label", "scale": 2, "vspacing": 7, "radius": 3, "size": 30}, "big": {"scale": 3, "color": "red", "hspacing": 3},
                  "loud": {"style": "big", "color": "brand"}})",
                R"({"type": "grid", "x": 1, "y": 2, "width": 99, "height": 50, "style": "base", "objects": [{"style": ["big", "loud"], "text": "a", "hspacing": 5}]})") ==
            stream_of(
                "",
                R"({"type": "label", "x": 1, "y": 2, "width": 99, "height": 50, "text": "a", "scale": 3, "color": "#123456", "hspacing": 5, "vspacing": 7})"));
    }

    TEST_CASE("parts nest and move, and a grid fills its cells row by row") {
        const auto button = [](int x, int y) {
            return format_text(R"({{"type": "button", "x": {}, "y": {}, "width": 100, "height": 48}},)", x, y);
        };
        CHECK(
            stream_of(
                R"("parts": {"outer": [{"type": "part", "part": "inner", "x": -5, "y": "5"}], "inner": [{"type": "grid", "x": 5, "y": 5,
                  "width": 209, "height": 104, "columns": 2, "gap": 8, "objects": [{"type": "button"}, null, {"type": "button"}, {"type": "button", "x": 3}]}]})",
                R"({"type": "part", "part": "outer", "x": 10, "y": 10})") ==
            stream_of("", button(10, 20) + button(10, 76) + button(121, 76)));
    }

    TEST_CASE("objects span cells, and later ones take the cells that are still free") {
        CHECK(
            boxes_of(
                R"({"type": "grid", "columns": 3, "gap": 15, "objects": [{"type": "button", "colspan": 2, "rowspan": 2},
                  {"type": "button"}, {"type": "button"}, null, {"type": "button", "colspan": 2}]})") ==
            "0,0 315x207; 330,0 150x96; 330,111 150x96; 165,222 315x96");
        CHECK(problems(layout_with(
                  "", {R"({"type": "grid", "columns": 1, "objects": [{"type": "button", "colspan": 2}]})"})) ==
              "2: error: the grid has only 1 column");
    }

    TEST_CASE("an anchor places an object of its own size from the edges or the centre of its cell") {
        CHECK(
            boxes_of(
                R"({"type": "button", "anchor": "bottom-right", "x": 10}, {"type": "button", "anchor": "Center", "y": -50},
                  {"type": "grid", "anchor": "top", "width": 400, "height": 60, "objects": [{"type": "button", "anchor": "left", "x": 5},
                   {"type": "card", "objects": [{"type": "button", "anchor": "right", "height": 20}]}]})") ==
            "390,276 80x44; 200,88 80x44; 45,8 80x44; 348,20 80x20");
    }

    TEST_CASE("a part gets its cell, but an object in it that has both x and y keeps its own size") {
        CHECK(boxes_of(R"({"type": "grid", "objects": [null, {"type": "part", "part": "p"}]})",
                       R"("parts": {"p": [{"type": "button", "x": 1, "y": 2}, {"type": "button", "y": 100}]})") ==
              "241,2 80x44; 240,100 240x220");
    }

    TEST_CASE("a theme leaves a margin and gaps, and does not stretch a toggle") {
        CHECK(
            boxes_of(
                R"({"type": "grid", "y": 100, "objects": [{"type": "button"}, {"type": "toggle", "width": 60, "height": 40}]})",
                R"("theme": "dark")") == "8,100 228x212; 328,186 60x40");
    }

    TEST_CASE("a part with parameters gives what its copies would give if they were written out") {
        const std::string parts =
            R"("parts": {"outer": [{"type": "part", "part": "tile", "with": {"n": "{room}2", "at": 90, "hot": [{"from": 3, "color": "red"}]}}],
            "tile": [{"type": "bar", "name": "{n}", "x": "{at}", "y": 0, "width": 50, "height": 16, "thresholds": "{hot}"},
                     {"type": "label", "x": "{at}", "y": 20, "text": "{at}"}, {"type": "label", "x": "{at}", "y": 40, "text": "{ {n}: {}"}]})";
        const auto written_out = [](const std::string& name, int x) {
            return format_text(
                R"({{"type": "bar", "name": "{0}", "x": {1}, "y": 0, "width": 50, "height": 16, "thresholds": [{{"from": 3, "color": "red"}}]}},
                {{"type": "label", "x": {1}, "y": 20, "text": "{1}"}}, {{"type": "label", "x": {1}, "y": 40, "text": "{{ {0}: {{}}"}},)",
                name, x);
        };
        CHECK(
            stream_of(
                parts,
                R"({"type": "part", "part": "tile", "with": {"n": "{at}", "at": 0, "hot": [{"from": 3, "color": "red"}]}},
                                  {"type": "part", "part": "outer", "with": {"room": "hall"}})") ==
            stream_of("", written_out("{at}", 0) + written_out("hall2", 90)));
    }

    TEST_CASE("braces stay without parameters, and so does the value in a payload") {
        const std::string label = R"({"type": "label", "x": 0, "y": 0, "text": "{a}"})";
        CHECK(stream_of(R"("parts": {"p": [)" + label + "]}", R"({"type": "part", "part": "p"})") ==
              stream_of("", label));

        const layout::Compiled compiled = compile(layout_with(
            R"("parts": {"p": [{"type": "button", "name": "b", "x": 0, "y": 0, "publish": "t", "payload": "{\"{key}\":{value}}"}]})",
            {R"({"type": "part", "part": "p", "with": {"key": "state"}})"}));
        const panel::Event event = compiled.symbols.touchables("b").front()->publish.added_to({.name = "b"});
        CHECK(event.publication == panel::Publication{"t", R"({"state":"b"})"});
    }

    TEST_CASE("a missing or wrong parameter shows the part's line and the use") {
        const std::string part = R"("parts": {"p": [{"type": "label", "x": "{x}", "y": 0, "text": "{title}"}]})";
        CHECK(problems(layout_with(part, {R"({"type": "part", "part": "p", "with": {"x": 0, "titel": "a"}})"})) ==
              "1: error: \"with\" has no \"title\"\n2: note: the part \"p\" is used here");
        CHECK(problems(layout_with(part, {R"({"type": "part", "part": "p", "with": {"x": -1, "title": "a"}})"}))
                  .ends_with("\n2: note: the part \"p\" is used here"));
    }

    TEST_CASE("parameters that double at each level are refused") {
        std::string parts = R"("parts": {"p30": [])";
        for (int level = 0; level < 30; ++level)
            parts +=
                format_text(R"(, "p{}": [{{"type": "part", "part": "p{}", "with": {{"t": "{{t}}{{t}}{{t}}{{t}}"}}}}])",
                            level, level + 1);
        CHECK(contains(problems(layout_with(parts + "}", {R"({"type": "part", "part": "p0", "with": {"t": "a"}})"})),
                       "more than 256 MiB"));
    }

    TEST_CASE("a named object in a part has one id on all screens, and can be on each only once") {
        const std::string part =
            R"("parts": {"nav": [{"type": "screenbutton", "name": "go", "target": 1, "x": 0, "y": 0}]})";
        const std::string use = R"({"type": "part", "part": "nav"},)";
        const layout::Compiled compiled =
            compile(layout_with(part, {use, R"({"type": "label", "x": 0, "y": 99, "text": "a"},)" + use}));
        CHECK(compiled.warnings.empty());
        CHECK(compiled.content.screens[0][0].object.id == compiled.content.screens[1][1].object.id);
        CHECK(contains(problems(layout_with(part, {use + use, ""})), R"(error: "go" is on this screen twice)"));
    }

    TEST_CASE("an error in a part or a style points at what was written and at its use, once") {
        CHECK(problems(layout_with(R"("styles": {"big": {"scale": 999}},
"parts": {"p": [{"type": "label", "x": 0, "y": 0, "text": "a", "style": "big"},
{"type": "label", "x": 0, "y": 0, "txet": "a"}]})",
                                   Words(2, R"({"type": "part", "part": "p"})"))) == R"(1: error: "scale" cannot be 999
2: note: the style "big" is used here
4: note: the part "p" is used here
3: error: a label has no key "txet"
4: note: the part "p" is used here)");
    }

    TEST_CASE("names that are unknown or go in a circle") {
        CHECK(
            problems(layout_with(
                R"("colors": {"brand": "red"}, "styles": {"a": {"scael": 1}})",
                {R"({"type": "label", "x": 0, "y": 0, "text": "a", "style": "b", "color": "barnd"}, {"type": "part", "part": "c"})"})) ==
            "1: error: a style has no key \"scael\"\n2: error: there is no style called \"b\"\n2: error: unknown "
            "colour \"barnd\"\n2: error: there is no part called \"c\"");
        CHECK(
            problems(layout_with(
                R"("parts": {"a": [{"type": "part", "part": "b"}], "b": [{"type": "grid", "objects": [{"type": "part", "part": "a"}]}]})",
                {""})) == R"(1: error: the part "a" uses itself: a > b > a)");
        CHECK(problems(layout_with(R"("styles": {"a": {"style": "a"}})", {""})) ==
              R"(1: error: the style "a" uses itself: a > a)");
        CHECK(problems(layout_with(R"("colors": {"a": "b", "b": "a"})", {""})) ==
              R"(1: error: the colour "a" uses itself: a > b > a)");
    }

    TEST_CASE("parts that multiply are refused before they are written out, even if they are empty") {
        std::string parts = R"("parts": {"p0": [])";
        for (int i = 1; i <= 60; ++i)
            parts += format_text(
                R"(, "p{0}": [{{"type": "part", "part": "p{1}"}}, {{"type": "part", "part": "p{1}"}}])", i, i - 1);
        CHECK(contains(problems(layout_with(parts + "}", {R"({"type": "part", "part": "p60"})"})),
                       "there are more than the 58221 objects that a display stores"));
    }

    TEST_CASE("aligning a live text in a box that is wider than its characters gets a note") {
        const auto label = [](const std::string& keys) {
            return problems(layout_with(
                "",
                {R"({"type": "interactivelabel", "x": 0, "y": 0, "chars": 4, "background": "red", )" + keys + "}"}));
        };
        CHECK(label(R"("align": "center", "width": 100)") ==
              R"(2: note: "align" places a live text within its "chars", which fill only 24 of its "width" of 100)");
        CHECK(label(R"("align": "center", "width": 29)").empty());
        CHECK(label(R"("width": 100)").empty());
    }

    TEST_CASE("the built-in font is aligned in its box, line by line") {
        const auto label = [](int x, int y, const char* text) {
            return format_text(R"({{"type": "label", "x": {}, "y": {}, "text": "{}"}},)", x, y, text);
        };
        CHECK(
            preview(compile(screen_of(
                R"({"type": "label", "x": 10, "y": 10, "width": 101, "height": 51, "align": "center", "valign": "bottom", "text": "abc\nd"})"))) ==
            preview(compile(screen_of(label(52, 44, "abc") + label(58, 53, "d")))));
    }
}

} // namespace
} // namespace idisp::test
