#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/layout/write/write.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

/// The config's lines after the counts, with "|" for CR.
std::string objects_of(const std::string& layout, const os::Path& folder = "") {
    std::string text;
    const intelligent::Stream stream = to_stream(compile(layout, folder).content, {}, false);
    for (const intelligent::Object& object : stream.back().config.at(0))
        text += intelligent::encode_header(object) + to_hex(object.data) + "\r";
    std::replace(text.begin(), text.end(), '\r', '|');
    return text;
}

std::string button(int x, const std::string& more = "") {
    return format_text(R"({{"type": "button", "x": {}, "y": 0, "width": 9, "height": 9, "bitmap": 0{}}})", x, more);
}

TEST_SUITE("layout") {

    TEST_CASE("an escape from another language is shown as JSON writes it") {
        const auto hint = [](const std::string& text) {
            const std::string said = problems_and_hints(screen_of(R"({"type": "label", "text": ")" + text + "\"}"));
            return said.substr(said.find("| ") + 2);
        };
        CHECK(hint(R"(a \U000F0335b)") == R"(JSON writes U+F0335 as \uDB80\uDF35)");
        CHECK(hint(R"(\n\u{e9})") == R"(JSON writes U+00E9 as \u00E9)");
        CHECK(hint(R"(C:\Users\me)").starts_with("write a backslash"));
    }

    TEST_CASE("each type compiles to the bytes of the protocol document") {
        CHECK(objects_of(
                  screen_of(R"({"type": "Rectangle", "x": 1, "y": 2, "width": 3, "height": 4, "color": "RED"})")) ==
              "rectangle|0|1|2|4|6|2|F800|");
        CHECK(objects_of(screen_of(R"({"type": "rectangle", "x": 1, "y": 2, "width": 3, "height": 4, "color": "red"})",
                                   "2022-05")) == "rectangle|0|1|2|4|6|2|00F8|");
        CHECK(
            objects_of(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": "a\nb°", "scale": 2, "vspacing": 3})")) ==
            "label|0|0|0|22|35|12|0201030000000000610A62F8|");
        CHECK(objects_of(
                  screen_of(R"({"type": "interactivelabel", "x": 0, "y": 0, "chars": 4, "background": "lime"})")) ==
              "interactivelabel|0|0|0|24|8|8|01010101000007E0|");
        CHECK(objects_of(screen_of(
                  R"({"type": "picture", "x": 0, "y": 0, "width": 8, "height": 8, "bitmap": 258, "scale": 4})")) ==
              "picture|0|0|0|8|8|4|01020004|");
        CHECK(objects_of(screen_of(R"({"type": "slider", "x": 0, "y": 0, "width": 99, "height": 40, "bitmap": 3})")) ==
              "slider|0|0|0|99|40|2|0003|");
        CHECK(objects_of(screen_of(button(0, R"(, "text": "")"))) == "button|0|0|0|9|9|6|000000000001|");
        CHECK(
            objects_of(screen_of(
                R"({"type": "screenbutton", "x": 0, "y": 0, "width": 41, "height": 20, "target": 0, "bitmap": 1, "pressed_bitmap": 2, "text": "Go"})")) ==
            "screenbutton|0|0|0|41|20|16|000001000200010F060101010000476F|");
        CHECK(objects_of(screen_of(R"({"type": "label", "x": 5, "y": 5, "width": -2, "data": "ab cd"})")) ==
              "label|0|5|5|3|5|2|ABCD|");
    }

    TEST_CASE("missing ids are the lowest unused, and backgrounds get theirs last") {
        const std::string text = R"({"screens": [{"background": "white", "objects": [)" + button(0) + "," +
                                 button(20, R"(, "id": 0)") + R"(]}, {"objects": [)" + button(0) + "]}]}";
        Words ids;
        for (const auto& screen : compile(text).content.screens)
            for (const intelligent::LinkableObject& linkable : screen)
                ids.push_back(std::to_string(number_of(linkable.object.id)));
        CHECK(join(ids, " ") == "3 1 0 2");
    }

    TEST_CASE("an error shows its place, the line and a suggestion") {
        try {
            compile(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": "a", "scael": 2})"));
            FAIL("no error");
        } catch (const Error& error) {
            CHECK(std::string(error.what()) == "ui.json has 1 error");
            CHECK(format_diagnostic(error.diagnostics().at(0)) == R"(ui.json:2:48: error: a label has no key "scael"
  {"type": "label", "x": 0, "y": 0, "text": "a", "scael": 2}
                                                 ^
  hint: did you mean "scale"?
)");
        }
    }

    TEST_CASE("all of a file's problems come at once") {
        CHECK(problems(screen_of(R"({"type": "lable", "x": 0, "y": 0},
{"type": "label", "x": -1, "y": "two", "text": "Ж", "scale": 256},
{"type": "picture", "x": 0, "y": 0, "image": "gone.png", "fit": "fill"},
{"type": "screenbutton", "x": 0, "y": 0, "target": "nowhere", "name": "7"},
{"type": "rectangle", "x": 0, "y": 0, "widht": 1, "height": 1.5, "id": 4},
{"type": "button", "x": 0, "y": 0, "bitmap": 1, "id": 4}, 5)")) == R"(2: error: unknown type "lable"
3: error: "x" cannot be -1
3: error: "y" must be a number, not a string
3: error: "Ж" (U+0416) is not in code page 437
3: error: "scale" cannot be 256
4: error: cannot read gone.png: no such file or directory
4: error: unknown fit "fill"
5: error: there is no screen called "nowhere"
5: error: "7" cannot be a name
6: error: a rectangle needs "color"
6: error: a rectangle has no key "widht"
6: error: "height" cannot be 1.5
7: error: the size of bitmap 1 is not known here
7: error: id 4 is used twice on this screen
7: error: an object must be an object, not a number)");
    }

    TEST_CASE("every error is counted, though only the first are shown") {
        CHECK(error_of([] {
                  compile(screen_of(repeated(R"({"type": "label", "x": 0, "y": 0, "txet": "a"},)", 500)));
              }) == "2: ui.json has 500 errors, of which 100 are shown | ");
    }

    TEST_CASE("numbers in quotes and colours as CSS writes them") {
        const auto rectangle = [](const std::string& color) {
            return screen_of(R"({"type": "rectangle", "x": "10", "y": 0, "width": 1, "height": 1, "color": )" + color +
                             "}");
        };
        for (const char* red : {"\"rgb(255, 0, 0)\"", "\"RGBA(100% 0% 0% / 1)\"", "\"#FF0000FF\"", "\"#f00f\""})
            CHECK(objects_of(rectangle(red)) == "rectangle|0|10|0|11|1|2|F800|");
        CHECK(problems(rectangle("\"#FF000080\"")) ==
              R"(2: error: the colour "#FF000080" is partly transparent, and the display cannot blend)");
        Source source("a", as_bytes(rectangle("[255, 0, 0]")));
        layout::read_layout(source);
        CHECK(source.diagnostics().at(0).hint == "write #RGB, #RRGGBB, rgb(R, G, B), a CSS name, or RGB565 as 0xF800");
    }

    TEST_CASE("a key that has no effect is a warning that names the right one") {
        const auto warning = [](const std::string& keys) {
            const Diagnostic found =
                compile(screen_of(R"({"type": "button", "x": 0, "y": 0, )" + keys + "}")).warnings.at(0);
            return format_text("{}: {} | {}", name_of(found.severity), found.message, found.hint);
        };
        CHECK(warning(R"("background": "red")") ==
              R"(warning: "background" has no effect without an "image" | the colour is "color")");
        CHECK(contains(warning(R"("scale": 2)"), "text_scale"));
        CHECK(contains(warning(R"("resize": "9x9")"), R"("width" and "height")"));
        CHECK(contains(warning(R"("text_color": "red")"), R"(has no effect without a "text")"));
    }

    TEST_CASE("a bitmap that only the display has is a chequer, whatever its number") {
        const std::string foreign = R"({"type": "picture", "x": 0, "y": 0, "width": 16, "height": 16, "bitmap": 0})";
        CHECK(
            preview(compile(screen_of(foreign + R"(, {"type": "button", "x": 200, "y": 200})"))).crop({0, 0, 99, 99}) ==
            preview(compile(screen_of(foreign))).crop({0, 0, 99, 99}));
    }

    TEST_CASE("what the protocol cannot encode") {
        CHECK(
            problems(screen_of(R"({"type": "rectangle", "x": 65535, "y": 0, "width": 1, "height": 1, "color": "red"})"))
                .ends_with("this rectangle ends at 65536,1, and the protocol's limit is 65535"));
        CHECK(problems(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": ")" + repeated("a", 8185) + "\"}"))
                  .starts_with("2: error: this label needs 8193 bytes, and an object can hold 8192"));
        CHECK(problems(R"({"screens": []})") == "1: error: a layout needs at least one screen");
        CHECK(problems(R"({"firmware": "spec", "screens": [)" + repeated("{},", 200) + "]}")
                  .starts_with("1: error: there are 200 screens, and a display stores at most 199"));
        CHECK(problems(screen_of(R"({"type": "picture", "x": 0, "y": 0, "image": "/dev/zero"})")) ==
              "2: error: /dev/zero is a device or a pipe");
    }

    TEST_CASE("warnings, which are errors when strict") {
        const std::string text = R"({"firmware": "spec", "screens": [{"objects": [
{"type": "rectangle", "x": 400, "y": 0, "width": 81, "height": 1, "color": "red"},
{"type": "label", "x": 0, "y": 0, "width": 10, "text": "abc"},
{"type": "interactivelabel", "x": 0, "y": 0, "background": "none"},
)" + button(0, R"(, "id": 9)") + ",\n" +
                                 button(9, R"(, "text": "ab")") + "," + button(19) + R"(]},
{"name": "lost", "objects": [)" + button(0, R"(, "id": 9)") +
                                 "]}]}";
        CHECK(problems(text) == R"(2: warning: this rectangle is partly off the 480x320 screen: it ends at 481,1
3: warning: the text needs 17x8 pixels and overflows its 10x8 box
4: warning: this interactivelabel has no background, so each text is drawn over the last
5: warning: a touch draws this button's bitmap again, over what lies on it
6: warning: this touch area overlaps that of the button at 0,0, so one touch can fire both
6: warning: a touch draws this button's bitmap again, over what lies on it
6: warning: the text needs 11x8 pixels and overflows its 9x9 button
7: warning: screen "lost" is unreachable from the first screen
7: warning: id 9 can also be touched on screen 0, and events do not say which screen they came from)");
        CHECK(error_of([&] {
                  compile(text, "", {nullptr, true});
              }) == "2: ui.json has 9 errors | --strict counts warnings as errors");
    }

    TEST_CASE("what the published firmware cannot do is an error there, and fine by the document") {
        const std::string label = R"({"type": "label", "x": 0, "y": 0, "text": "a"},)";
        const std::string long_label =
            R"({"type": "label", "x": 0, "y": 0, "text": ")" + repeated("\\r", 6000) + "\"},";
        const std::vector<std::pair<std::string, std::string>> cases{
            {repeated(label, 129), "draws 128 objects of a screen, and this one has 129"},
            {repeated(long_label, 3), "holds 16384 bytes of data for a screen, and this one has 18024"},
            {R"({"type": "slider", "x": 0, "y": 0, "width": 99, "height": 40, "bitmap": 3})",
             "draws every slider with bitmap 7"},
            {R"({"type": "slider", "x": 20, "y": 0}, {"type": "slider", "x": 20, "y": 99, "color": "red"})",
             "draws every slider with bitmap 7, and this one differs from the first"},
            {R"({"type": "picture", "x": 0, "y": 310, "width": 9, "height": 10, "bitmap": 0})",
             "garbles a bitmap that crosses the right edge or reaches the last row"},
        };
        for (const auto& [objects, message] : cases) {
            CHECK(problems(screen_of(objects, "2022-05")).substr(3) == "error: firmware 2022-05 " + message);
            CHECK(problems(screen_of(objects)).empty());
        }
        CHECK(contains(problems(R"({"firmware": "2022-05", "screens": [{},{},{},{},{},{}]})"),
                       "error: firmware 2022-05 can show 5 screens, and this layout has 6"));
    }

    TEST_CASE("a slider that gives 100 at its left end is a warning, with places that work") {
        const auto finding = [](int x, int width) {
            const auto found =
                compile(screen_of(format_text(R"({{"type": "slider", "x": {}, "y": 0, "width": {}}})", x, width),
                                  "2022-05"))
                    .warnings;
            return found.empty()
                       ? ""
                       : format_text("{}: {} | {}", name_of(found[0].severity), found[0].message, found[0].hint);
        };
        CHECK(finding(20, 250) == "warning: on firmware 2022-05 this slider gives 100 at its left end and 96 at its "
                                  "right | x 20 with width 233, or x 26 with width 250 gives 0 to 100");
        CHECK(finding(240, 233) ==
              "warning: on firmware 2022-05 this slider gives 100 all along | x 20 with width 233 gives 0 to 100");
        CHECK(finding(40, 233).starts_with(
            "note: on firmware 2022-05 this slider gives 11 at its left end and 100 at its right"));
        CHECK(finding(20, 233) + finding(26, 250) == "");
    }

    TEST_CASE("a layout that names no firmware gets one warning if the published one differs") {
        const auto with = [](const std::string& color) {
            return R"({"screens": [{"background": ")" + color +
                   R"(", "objects": [{"type": "rectangle", "x": 0, "y": 0, "width": 1, "height": 1, "color": ")" +
                   color + "\"}]}]}";
        };
        CHECK(problems(with("red")) == "1: warning: the published firmware would show this layout differently: it "
                                       "swaps the bytes of a rectangle's colour");
        CHECK(problems(with("white")).empty());
        CHECK(compile(with("red"), "", {&intelligent::documented_firmware}).warnings.empty());
    }

    TEST_CASE("the starter layout is clean, and looks the same on both firmwares") {
        const layout::Compiled plain =
            compile(layout::starter_layout(intelligent::documented_firmware), "", {nullptr, true});
        const layout::Compiled published =
            compile(layout::starter_layout(intelligent::published_firmware), "", {nullptr, true});
        CHECK(published.firmware == &intelligent::published_firmware);
        CHECK(preview(plain) == preview(published));
    }

    TEST_CASE("the C header and the depfile keep names harmless") {
        const auto header = [](const std::string& a, const std::string& b) {
            return layout::id_header(compile(R"({"screens": [{"name": "home", "objects": [)" +
                                             button(0, R"(, "id": 0, "name": ")" + a + "\"") + "," +
                                             button(20, R"(, "id": 1, "name": ")" + b + "\"") + "]}]}"));
        };
        CHECK(header("2 café */", "int")
                  .ends_with("*/\n#define IDISP_SCREEN_HOME 0\n#define IDISP_ID_2_CAFE 0\n#define IDISP_ID_INT 1\n"));
        CHECK(error_of([&] { header("a-b", "a_b"); }) ==
              R"(2: the names "a-b" and "a_b" would both be IDISP_ID_A_B in C | rename one)");
        CHECK(header("ж1", "я2").ends_with("#define IDISP_ID_U0436_1 0\n#define IDISP_ID_U044F_2 1\n"));
        CHECK(header("и", "й").ends_with("#define IDISP_ID_U0438 0\n#define IDISP_ID_U0439 1\n"));
        CHECK(layout::dependency_rule("a b", {"l", "$#.png", "5%.png"}) == "a\\ b: l $$\\#.png 5%.png\n$$\\#.png:\n");
        CHECK(
            error_of([] { layout::dependency_rule("a", {";date>MARK;.png"}); }) ==
            R"(2: a depfile cannot hold the name ";date>MARK;.png": it has the character ";" | rename the file, or leave out --depfile)");
        for (const char* name : {"a=b", "a|b", "a\tb", "a\\b", "*.png", "a(b)", "~/a", "./.SILENT", "a&"})
            CHECK(error_of([&] { layout::dependency_rule("a", {name}); }).starts_with("2: a depfile cannot hold"));
    }

    TEST_CASE("the shipped schema is the reader's, and the reader takes each of its keys up to its limits") {
        CHECK(as_text(os::read_file(IDISP_SOURCE_DIR "/docs/layout.schema.json", max_json_bytes)) ==
              layout::schema_text());
        std::vector<std::pair<std::string, Key>> all;
        for (const layout::ItemType& type : layout::item_types())
            for (const Key& key : layout::common_keys() + type.keys)
                all.emplace_back(type.name, key);
        for (const auto& type_and_key : all) {
            const std::string& type = type_and_key.first;
            const Key& key = type_and_key.second;
            const auto complaint = [&](const std::string& value) {
                Source source("a",
                              as_bytes(screen_of(format_text(R"({{"type": "{}", "{}": {}}})", type, key.name, value))));
                layout::read_layout(source);
                const auto found = source.diagnostics();
                return std::any_of(found.begin(), found.end(), [&](const Diagnostic& d) {
                    return d.message.starts_with(format_text("\"{}\" ", key.name));
                });
            };
            INFO(type, " ", std::string(key.name));
            if (key.kind == ValueKind::integer)
                CHECK((!complaint(std::to_string(key.min)) && !complaint(std::to_string(key.max)) &&
                       complaint(std::to_string(key.min - 1)) && complaint(std::to_string(key.max + 1))));
            else if (key.name != "type" && key.name != "style")
                CHECK(complaint("[]"));
        }
    }
}

} // namespace
} // namespace idisp::test
