#include "edit_support.hpp"

namespace idisp::test {
namespace {

using layout::Address;
using layout::Document;

/// A themed layout with these objects on one screen. `more` is further top-level keys, each followed by a comma.
Document themed_document(const std::string& objects, const std::string& more = "") {
    return Document(R"({ "theme": "dark", )" + more + R"( "screens": [{ "objects": [)" + objects + "] }] }");
}

std::string spelling_at(const layout::Edited& edited, const Address& address) {
    return std::string(edited.document.json().spelling_of(edited.document.written(address)));
}

std::string after_move(const Document& document, const Address& object, Point by) {
    return spelling_at(move_objects(document, {object}, by), object);
}

TEST_SUITE("arrange") {
    TEST_CASE("a move writes the fewest keys that keep the object as it is") {
        const Document document =
            themed_document(R"({ "type": "card", "x": 20, "y": 20, "width": 224, "height": 124, "objects": [
            { "type": "label", "text": "Hi" },
            { "type": "label", "text": "Hi", "align": "right" },
            { "type": "chart", "name": "c", "y": 40 },
            { "type": "toggle", "name": "t" },
            { "type": "lamp", "name": "l", "anchor": "bottom-right", "x": 4 } ] },
            { "type": "grid", "objects": [null] })");
        CHECK(after_move(document, {0, 0, 0}, {3, 4}) == R"({ "type": "label", "text": "Hi", "x": 3, "y": 4 })");
        CHECK(after_move(document, {0, 0, 1}, {-3, 0}) ==
              R"({ "type": "label", "text": "Hi", "align": "right", "width": 200, "x": -3 })");
        CHECK(after_move(document, {0, 0, 2}, {0, -5}) == R"({ "type": "chart", "name": "c", "y": 35, "height": 60 })");
        CHECK(after_move(document, {0, 0, 3}, {0, 7}) ==
              R"({ "type": "toggle", "name": "t", "anchor": "center", "y": 7 })");
        CHECK(after_move(document, {0, 0, 4}, {-6, 0}) ==
              R"({ "type": "lamp", "name": "l", "anchor": "bottom-right", "x": 10 })");
        CHECK(after_move(document, {0, 1}, {2, 0}) ==
              R"({ "type": "grid", "width": 464, "x": 10, "objects": [null] })");
        CHECK(move_objects(document, {{0, 0, 0}, {0, 0}}, {1, 0}).document.text() ==
              move_objects(document, {{0, 0}}, {1, 0}).document.text());
    }

    TEST_CASE("a part's use moves by itself, and a style and a parameter keep their meaning") {
        const Document document = themed_document(
            R"({ "type": "part", "part": "p", "with": { "at": 5 } }, { "type": "label", "style": "s", "text": "a" })",
            R"("styles": { "s": { "x": 30, "y": 40 } }, "parts": { "p": [{ "type": "lamp", "name": "l", "x": "{at}", "y": 9 }] },)");
        CHECK(change_between(document.text(), move_objects(document, {{0, 0}}, {10, 0}).document.text()) ==
              R"( -> , "x": 10)");
        CHECK(after_move(document, {0, 1}, {0, 1}) == R"({ "type": "label", "style": "s", "text": "a", "y": 41 })");
        CHECK(contains(after_move(document, {0, 1}, {-31, -45}), R"("x": 0, "y": 0)"));
        CHECK(contains(after_move(document, {0, 0, 0}, {0, 1}), R"("y": 10)"));
        CHECK(contains(error_of([&] { after_move(document, {0, 0, 0}, {1, 0}); }), "given where the part is used"));
    }

    TEST_CASE("every object of the examples moves by just that much, in one line") {
        for (const char* example : {"home", "thermostat"}) {
            const Document document(example_text(example));
            const layout::Compiled before = compile(document.text(), example_folder(example));
            const std::vector<Address> objects = all_objects(document.outline());
            for (std::size_t i = 0; i < objects.size(); i += thinning) {
                const Address& object = objects[i];
                if (document.node_at(object).cell || (object.front() > 0 && example == std::string("thermostat")))
                    continue;
                const Point by{1, document.node_at(object).from_styles.contains("y") ? 2 : -2};
                const std::string text = move_objects(document, {object}, by).document.text();
                const std::string change = change_between(document.text(), text);
                INFO(std::string(example), ": ", change);
                CHECK(!contains(change, "\n"));
                const layout::Compiled after = compile(text, example_folder(example));
                int moved = 0;
                const auto& old_targets = before.symbols.screens()[object.front()].objects;
                for (std::size_t t = 0; t < old_targets.size(); ++t) {
                    const Rect old = old_targets[t].box;
                    const Rect now = after.symbols.screens()[object.front()].objects.at(t).box;
                    const bool fits_itself = old_targets[t].type == "slider";
                    CHECK((fits_itself || now == old || now == Rect::at({old.x + by.x, old.y + by.y}, old.size())));
                    moved += now == old ? 0 : 1;
                }
                CHECK(moved > 0);
            }
        }
    }

    TEST_CASE("resizing leaves the other edges where they are") {
        const Document document =
            themed_document(R"({ "type": "rectangle", "anchor": "right", "width": 40, "height": 20 },
            { "type": "picture", "x": 10, "y": 10, "image": "a.png" },
            { "type": "grid", "y": 100, "columns": 3, "objects": [{ "type": "card" }, { "type": "card", "rowspan": 2 }] })");
        const auto resized = [&](const Address& object, Rect from, Rect to) {
            return spelling_at(resize_object(document, object, from, to), object);
        };
        CHECK(resized({0, 0}, {432, 150, 40, 20}, {432, 150, 30, 30}) ==
              R"({ "type": "rectangle", "anchor": "right", "x": 10, "y": 5, "width": 30, "height": 30 })");
        CHECK(resized({0, 1}, {10, 10, 8, 8}, {2, 10, 16, 16}) ==
              R"({ "type": "picture", "x": 2, "y": 10, "image": "a.png", "resize": "16x16" })");
        CHECK(resized({0, 2, 1}, {165, 100, 149, 212}, {165, 100, 290, 110}) == R"({ "type": "card", "colspan": 2 })");
    }

    TEST_CASE("in a grid the order changes, and an empty cell changes places") {
        const Document document = themed_document(
            R"({ "type": "grid", "objects": [{ "type": "card", "radius": 1 }, { "type": "card" }, null] })");
        CHECK(contains(spelling_at(reorder_object(document, {0, 0, 0}, 1), {0, 0}),
                       R"([{ "type": "card" }, { "type": "card", "radius": 1 }, null])"));
        CHECK(contains(spelling_at(reorder_object(document, {0, 0, 0}, 2), {0, 0}),
                       R"([null, { "type": "card" }, { "type": "card", "radius": 1 }])"));
        CHECK(contains(error_of([&] { move_objects(document, {{0, 0, 0}}, {1, 1}); }), "no place of its own"));
        CHECK(contains(error_of([&] { reorder_object(document, {0, 0, 0}, 3); }), "no such object"));
    }
}

} // namespace
} // namespace idisp::test
