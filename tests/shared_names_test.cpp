#include "idisp/panel/panel.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

/// Two screens with these objects, which lead to each other.
std::string linked_screens(const std::string& first, const std::string& second, const std::string& top = "") {
    const std::string jump = R"({"type": "screenbutton", "name": "next", "x": 300, "y": 250, "target": )";
    return R"({"firmware": "spec", )" + top + R"("screens": [{"name": "home", "objects": [)" + first + ", " + jump +
           "1}]},\n{\"objects\": [" + second + ", " + jump + "0}]}]}";
}

std::string level_bar(int width, const std::string& more = "") {
    return format_text(R"({{"type": "bar", "name": "level", "x": 0, "y": 0, "width": {}, "height": 8{}}})", width,
                       more);
}

std::string live_label(const std::string& keys) {
    return R"({"type": "interactivelabel", "x": 0, "background": "white", )" + keys + "}";
}

/// The messages for a full bar, with "#" for a block, from a sender that knows the screen or does not.
std::string messages_for_full(const std::string& layout, std::optional<int> screen) {
    panel::Panel panel(intelligent::panel_targets(compile(layout).symbols));
    panel.hear(panel::Redraw{screen});
    panel.set({"level", "100"}, {});
    std::string sent;
    while (const auto message = panel.take({}, {}))
        sent += as_text(message->bytes);
    std::replace(sent.begin(), sent.end(), '\xDB', '#');
    std::replace(sent.begin(), sent.end(), '\r', ';');
    return sent;
}

TEST_SUITE("shared names") {
    TEST_CASE("a name has one id for each shape, and a sender sends to each") {
        const std::string same = linked_screens(level_bar(10), level_bar(10));
        const std::string different = linked_screens(level_bar(10), level_bar(20));
        CHECK(problems(same) + problems(different) == "");
        CHECK(messages_for_full(same, {}) == "s20804 ##;");
        CHECK(messages_for_full(different, {}) == "s20804 ##;s27029 ####;");
        CHECK(messages_for_full(different, 1) == "s27029 ####;s20804 ##;");
        CHECK(!contains(layout::id_header(compile(same)), "_ON_"));
        const std::string header = layout::id_header(compile(different));
        for (const char* line :
             {"ID_LEVEL 20804\n", "ID_LEVEL_ON_HOME 20804\n", "ID_LEVEL_ON_1 27029\n", "CHARS_LEVEL_ON_1 4\n"})
            CHECK(contains(header, line));
    }

    TEST_CASE("one id that is forced on two shapes or names is a warning, and goes by the screen") {
        const std::string forced = linked_screens(level_bar(10, R"(, "id": 5)"), level_bar(20, R"(, "id": 5)"));
        CHECK(problems(forced) ==
              "2: warning: id 5 is a bar of 4x1 blocks from 0 to 100 here, and a bar of 2x1 blocks from 0 "
              "to 100 on screen \"home\"; a text for one is wrong for the other");
        CHECK(messages_for_full(forced, {}) + messages_for_full(forced, 0) + messages_for_full(forced, 1) ==
              "s5 ##;s5 ##;s5 ####;");
        const std::string named = live_label(R"("y": 0, "id": 5, "name": "level")");
        const std::string renamed = linked_screens(named, live_label(R"("y": 0, "id": 5, "name": "other")"));
        CHECK(contains(problems(renamed), "id 5 has another name on screen \"home\""));
        CHECK(messages_for_full(renamed, 1).empty());
        const std::string tied = linked_screens(named, live_label(R"("y": 0, "id": 5)"));
        CHECK(problems(tied) + messages_for_full(tied, 1) == format_text("s5 {:80};", "100"));
    }

    TEST_CASE("names that styles give to a part have their own ids") {
        const std::string top = R"("parts": {"v": [)" + live_label(R"("y": 0)") +
                                R"(]}, "styles": {"a": {"name": "kitchen"}, "b": {"name": "bath"}},)";
        const layout::SymbolTable symbols =
            compile(linked_screens(R"({"type": "part", "part": "v", "style": "a"})",
                                   R"({"type": "part", "part": "v", "style": "b"})", top))
                .symbols;
        CHECK(symbols.live_symbols("kitchen").front().id != symbols.live_symbols("bath").front().id);
    }

    TEST_CASE("live objects that overlap are a warning, and the simulator reads only what is still there") {
        const std::string text =
            screen_of(live_label(R"("y": 0, "id": 0, "name": "alarm", "chars": 4, "color": "red")") + ",\n" +
                      live_label(R"("y": 4, "chars": 2, "color": "green")") + ",\n" +
                      R"({"type": "bar", "x": 0, "y": 20, "width": 50, "height": 8})");
        CHECK(
            problems(text) ==
            R"(3: warning: this interactivelabel overlaps the interactivelabel "alarm", so each text damages the other's)");
        Rig rig(instant(intelligent::documented_firmware));
        rig.deploy(compile(text).content);
        const auto view_after = [&](std::string_view message, int id) {
            rig.write(message, sim::Channel::ext);
            rig.frame();
            return rig.device.screen().read_labels().at(static_cast<intelligent::ObjectId>(id));
        };
        CHECK(view_after("s0 FIRE\r", 0).characters == "FIRE");
        CHECK(view_after("s1   \r", 0).characters == "\xB1\xB1RE");
        CHECK(view_after("s2 \xDB\xDB\xDD\r", 2).filled == 0.26);
    }
}

} // namespace
} // namespace idisp::test
