#include "rig.hpp"

namespace idisp::test {
namespace {

/// Every id of a screen with these objects, in their order. An object's further looks are behind it.
std::string ids_of(const std::string& objects, std::string_view firmware = "spec") {
    const layout::Compiled compiled = compile(screen_of(objects, firmware));
    Words ids;
    for (const layout::Symbol& object : compiled.symbols.screens().front().objects) {
        ids.push_back(std::to_string(number_of(object.id)));
        for (const intelligent::ObjectId look : object.look_ids)
            ids.push_back(std::to_string(number_of(look)));
    }
    return join(ids, " ");
}

std::string object(const std::string& type, const std::string& keys, Point at = {20, 0}) {
    return format_text(R"({{"type": "{}", "x": {}, "y": {}, {}}})", type, at.x, at.y, keys);
}

std::string named_button(const std::string& name, int y = 0) {
    return object("button", format_text(R"("name": "{}", "text": "B")", name), {0, y});
}

TEST_SUITE("ids") {
    // Firmware that is already built knows these numbers. If one of them changes, that is a break.
    TEST_CASE("the ids of each type are fixed, and the same on either firmware") {
        const std::vector<std::array<std::string, 3>> objects{
            {"button", R"("text": "Go")", "48036"},
            {"screenbutton", R"("text": "Go", "target": 0)", "26767"},
            {"slider", R"("max": 30, "step": 0.5)", "48641"},
            {"interactivelabel", R"("states": {"ok": {"text": "Fine"}})", "21211 33846"},
            {"interactivelabel", R"("chars": 6, "lines": 2, "format": "%.1f", "factor": 0.1)", "13142"},
            {"number", R"("width": 150, "height": 40, "unit": "V", "thresholds": [{"from": 8, "color": "red"}])",
             "54815 36690"},
            {"bar", R"("width": 200, "height": 16, "max": 5)", "18140"},
            {"lamp", R"("width": 30, "height": 32)", "63488 32191 34177"},
            {"toggle", R"("width": 60, "height": 32)", "29103 52850 14266"},
            {"chart", R"("width": 200, "height": 80)", "18478"},
            {"keypad", R"("secret": true)",
             "33455 32661 17570 10366 42625 15092 55199 11495 29313 19661 35279 39281 19664"},
        };
        for (const auto& [type, keys, ids] : objects)
            for (const char* firmware : {"spec", "2022-05"})
                CHECK(ids_of(object(type, R"("name": "x", )" + keys), firmware) == ids);
    }

    TEST_CASE("an id changes with what its messages mean, and with nothing else") {
        const std::string bar = R"("name": "level", "width": 200, "height": 16)";
        const std::string id = ids_of(object("bar", bar));
        CHECK(ids_of(object("bar", bar + R"(, "color": "red", "stale": 5, "source": "tank")", {40, 90})) == id);
        CHECK(ids_of(named_button("new", 100) + "," + object("bar", bar)).ends_with(" " + id));
        CHECK(ids_of(object("bar", bar + R"(, "max": 400)")) != id);
        CHECK(ids_of(object("bar", bar + R"(, "factor": 10)")) != id);

        const std::string slider = R"("name": "dial")";
        CHECK(ids_of(object("slider", slider, {20, 100})) == ids_of(object("slider", slider)));
        CHECK(ids_of(object("slider", slider, {60, 0})) != ids_of(object("slider", slider)));
    }

    TEST_CASE("a written id stays, and the looks of its object do not move") {
        const std::string lamp = object("lamp", R"("name": "alarm", "id": 7)");
        const std::string caption = object("label", R"("text": "Oven")", {200, 0});
        CHECK(ids_of(lamp).starts_with("7 "));
        CHECK(ids_of(caption + "," + lamp) == "0 " + ids_of(lamp));
        CHECK(ids_of(caption + "," + named_button("b") + "," + caption) == "0 " + ids_of(named_button("b")) + " 1");
    }

    TEST_CASE("an id that two objects would get, or that is written, goes to neither") {
        std::map<std::string, std::string> name_with;
        std::string name;
        std::string id;
        do {
            name = format_text("b{}", name_with.size());
            id = ids_of(named_button(name));
        } while (name_with.emplace(id, name).second);
        const Words both = split(ids_of(named_button(name) + "," + named_button(name_with.at(id), 100)), ' ');
        CHECK(std::set<std::string>{id, both.at(0), both.at(1)}.size() == 3);

        const std::string written = object("label", R"("text": "A", "id": )" + id, {200, 0});
        CHECK(ids_of(named_button(name) + "," + written) == both.at(0) + " " + id);
    }
}

} // namespace
} // namespace idisp::test
