#include "edit_support.hpp"
#include "idisp/layout/edit/edits.hpp"
#include "idisp/layout/edit/palette.hpp"

namespace idisp::test {
namespace {

TEST_SUITE("contents") {
    TEST_CASE("everything in the palette can be added anywhere, and has no warning") {
        Folder folder;
        folder.write("a.png", Random(1).bitmap({8, 8}));
        const std::vector<std::pair<std::string, layout::Address>> places{
            {"", {0}},
            {R"({ "type": "card", "x": 4, "y": 4, "width": 400, "height": 300 })", {0, 0}},
            {R"({ "type": "grid", "x": 40, "y": 40, "width": 200, "height": 60, "objects": [null] })", {0, 0, 0}}};
        for (const char* theme : {R"("theme": "light",)", ""}) {
            for (const auto& [container, into] : places) {
                const layout::Document document(format_text(
                    R"({{ "firmware": "2022-05", {} "screens": [{{ "objects": [{}] }}] }})", theme, container));
                for (const layout::PaletteEntry& entry : layout::palette()) {
                    const bool is_into_cell = into.size() == 3;
                    if (entry.type == "keypad" && is_into_cell) // a keypad needs a larger cell than this
                        continue;
                    const layout::Edited edited = add_object(document, {entry.type, into, {40, 40}, "a.png"});
                    INFO(edited.document.text());
                    CHECK_NOTHROW(compile(edited.document.text(), folder.path(), {.strict = true}));
                    const layout::Outline& added = edited.document.node_at(edited.selection.at(0));
                    CHECK(added.type == entry.type);
                    CHECK((added.cell || (added.box ? added.box->x : added.integer("x")) == 40));
                }
            }
        }
    }

    TEST_CASE("a key is set in the object or in its style, and removed") {
        const layout::Document document(example_text("thermostat"));
        const auto change = [&](const layout::Edited& edited) {
            return change_between(document.text(), edited.document.text());
        };
        CHECK(change(set_key(document, {0, 0}, "size", 24)) == R"( -> , "size": 24)");
        CHECK(change(set_key_in_style(document, {0, 0}, "size", 24)) == "0 -> 4");
        CHECK(change(set_key(document, {0}, "name", "a\"}")) == R"(home -> a\"})");
        CHECK(change(set_key(document, {}, "firmware", {})) == "firmware\": \"2022-05\",\n  \" -> ");
        CHECK(contains(error_of([&] { set_key(document, {0, 0}, "type", "picture"); }), "has no key"));
        CHECK(contains(error_of([&] { set_key_in_style(document, {0, 0}, "text", "a"); }), "styles"));
    }

    TEST_CASE("a copy gets names of its own, also through a part's parameters") {
        const layout::Document home(example_text("home"));
        const layout::Edited light = duplicate_objects(home, {{1, 0, 1}});
        CHECK(light.selection == std::vector<layout::Address>{{1, 0, 2}});
        CHECK(contains(light.document.json().spelling_of(light.document.written({1, 0, 2})),
                       R"("room": "stairs2", "title": "Stairs")"));
        CHECK(remove_objects(light.document, light.selection).document.text() == home.text());

        const layout::Document thermostat(example_text("thermostat"));
        const layout::Edited several = duplicate_objects(thermostat, {{0, 5}, {0, 9}, {0, 10}, {0, 10, 1}});
        CHECK(several.selection == std::vector<layout::Address>{{0, 13}, {0, 11}, {0, 6}});
        CHECK(several.document.node_at({0, 13, 1}).text("name") == "warmer2");
        CHECK(!contains(problems(several.document.text(), example_folder("thermostat")), "error"));
        CHECK(remove_objects(several.document, several.selection).document.text() == thermostat.text());
    }

    TEST_CASE("a screen comes and goes, unless that would lead a screenbutton elsewhere") {
        const layout::Document document(example_text("thermostat"));
        const layout::Document more = add_screen(document).document;
        CHECK(more.json().spelling_of(more.written({4})) ==
              R"({ "name": "screen5", "background": "night", "objects": [] })");
        const layout::Edited way_there = add_object(more, {"screenbutton", {1}, {}});
        CHECK(way_there.document.node_at(way_there.selection.at(0)).text("target") == "screen5");
        CHECK(remove_screen(more, 4).document.text() == document.text());
        const layout::Document numbered = set_key(more, {0, 11, 0, 1}, "target", 4).document;
        CHECK(contains(error_of([&] { remove_screen(numbered, 3); }), "by its number"));
    }
}

} // namespace
} // namespace idisp::test
