#include "idisp/run/sharing/names.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

/// Its characters are 6 pixels wide.
std::string label_v(const std::string& keys) {
    return R"({"type": "interactivelabel", "name": "v", "x": 10, "y": 10)" + keys + "}";
}

int width_of_v(const layout::SymbolTable& symbols) {
    return symbols.live_symbols("v").front().shape->padded_width();
}

TEST_SUITE("label room") {

    TEST_CASE("nothing remains of an earlier text, whichever command sent it") {
        for (const char* keys : {"", R"(, "chars": 2)", R"(, "chars": 9, "lines": 2)", R"(, "rows": ["a", "b"])"}) {
            const layout::Compiled compiled = compile(screen_of(label_v(keys)));
            const auto picture_after = [&](const Words& texts) {
                Rig rig(instant(*compiled.firmware));
                rig.device.install(compiled.content, *compiled.firmware, {});
                for (const std::string& text : texts) {
                    WiredPanel command(compiled.symbols);
                    command.panel.set({"v", text}, {});
                    rig.write(as_text(command.take_output({})), sim::Channel::ext);
                }
                return rig.frame();
            };
            INFO(keys);
            CHECK(picture_after({"100", "Door open\nsince 8\no'clock", repeated("x", 300), "99"}) ==
                  picture_after({"99"}));
        }
    }

    TEST_CASE("a text that does not fit is cut with a mark, a number shows only marks, and one warning says so") {
        ObjectBench bench(label_v(R"(, "chars": 6)"));
        Words shown;
        for (const char* text : {"Kitchen", "1234567", "1234.5 W", "3 doors open", "Up\ndown", "Shut     ", "Řeka"}) {
            bench.give({"v", text});
            shown.push_back(bench.reads("v"));
        }
        CHECK(join(shown, "|") == "Kitch»|######|######|3 doo»|Up»|Shut|Reka");
        CHECK(bench.warnings ==
              Words{R"("Kitchen" does not fit in "v", which has 1 line of 6 characters; raise "chars")",
                    R"(the display lacks some characters, so "Řeka" is shown as "Reka")"});
    }

    TEST_CASE("without chars, a label reaches to the next object, or stays on what it lies on") {
        const auto width_with = [](const std::string& before, const std::string& keys, const std::string& after) {
            return width_of_v(compile(screen_of(before + label_v(keys) + after)).symbols);
        };
        const std::string card = R"({"type": "rectangle", "x": 0, "y": 0, "width": 80, "height": 40, "color": "red"},)";
        CHECK(width_with("", "", "") == 78);
        CHECK(width_with("", R"(, "width": 30)", "") == 5);
        CHECK(width_with("", "", R"(, {"type": "label", "x": 70, "y": 14, "text": "W"})") == 10);
        CHECK(width_with("", "", R"(, {"type": "label", "x": 70, "y": 18, "text": "W"})") == 78);
        CHECK(width_with(card, "", "") == 10);
        CHECK(width_with("", R"(, "states": {"on": {"text": "Running"}})", "") == 7);
    }

    TEST_CASE("every command agrees on a measured width, which is the least that the name has on any screen") {
        const std::string text = R"({"firmware": "spec", "screens": [{"objects": [)" + label_v("") +
                                 R"(, {"type": "screenbutton", "target": 1, "x": 130, "y": 0}]}, {"objects": [)" +
                                 label_v("") + "]}]}";
        const layout::Compiled compiled = compile(text);
        Source source("ui.json", as_bytes(text));
        CHECK(compiled.symbols.live_symbols("v").size() == 1);
        CHECK(width_of_v(compiled.symbols) == 20);
        CHECK(width_of_v(layout::measured_symbols(source, "", nullptr)) == 20);
        CHECK(width_of_v(layout::read_symbols(source, nullptr, measures_of(compiled.symbols))) == 20);
    }

    TEST_CASE("a room that its own texts or a message cannot keep to is reported") {
        CHECK(problems(screen_of(label_v(R"(, "chars": 4, "states": {"on": {"text": "Running"}})"))) ==
              "2: warning: a text here needs 7 characters");
        CHECK(problems(screen_of(label_v(R"(, "chars": 40, "lines": 3)"))) ==
              "2: error: 3 lines of 40 characters do not fit in one message");
        CHECK(contains(problems(screen_of(label_v(R"(, "overflow": "spill")"))), "a text never leaves its label"));
    }
}

} // namespace
} // namespace idisp::test
