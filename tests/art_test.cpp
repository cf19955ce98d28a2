#include "idisp/base/bytes.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/protocols/intelligent/cost.hpp"
#include "rig.hpp"

#include <set>

namespace idisp::test {
namespace {

std::string random_art(Random& random, std::vector<Point>& buttons) {
    const Point at{random.between(0, 380), random.between(0, 240)};
    const std::string place = format_text(R"("x": {}, "y": {}, )", at.x, at.y);
    const std::string size =
        format_text(R"("width": {}, "height": {}, )", random.between(20, 99), random.between(20, 79));
    const std::string color = format_text("\"#{}\"", to_hex(random.bytes(3)));
    const std::string text =
        format_text(R"("text": "{}", "font": "DejaVu Sans", "size": {})",
                    Words{"Až", "OK", "two\\nlines", "€ 5"}.at(random.between(0, 3)), random.between(9, 30));
    switch (random.between(0, 6)) {
    case 0:
        return R"({"type": "rectangle", )" + place + size +
               format_text(R"("color": {}, "radius": {}, "border": {}}},)", color, random.between(0, 30),
                           random.between(0, 2) * 3);
    case 1:
        return R"({"type": "label", )" + place + R"("text": "built in", "scale": 2},)";
    case 2:
        return R"({"type": "picture", )" + place + R"("image": "noise.png")" +
               (random.one_in(2) ? ", \"tint\": " + color : "") + "},";
    case 3:
        buttons.push_back({at.x + 9, at.y + 9});
        return R"({"type": "button", )" + place + size + text + "},";
    default:
        return R"({"type": "label", )" + place + "\"color\": " + color + ", " + text + "},";
    }
}

TEST_SUITE("art") {
    TEST_CASE("edges are blended with what lies beneath") {
        Folder folder;
        Bitmap halves({200, 100}, Rgb565{0xF800});
        halves.fill({60, 0, 140, 100}, Rgb565{0x001F});
        folder.write("halves.png", halves);
        const Bitmap frame =
            preview(compile(screen_of(R"({"type": "picture", "x": 0, "y": 0, "image": "halves.png"},)" +
                                      font_label("OOO", R"("font": "DejaVu Sans", "size": 40)")),
                            folder.path()));
        for (const auto& [area, mask] : {std::pair{Rect{0, 0, 60, 100}, 0xF800}, {Rect{60, 0, 140, 100}, 0x001F}}) {
            const Bitmap half = frame.crop(area);
            const std::set<Rgb565> shades(half.pixels().begin(), half.pixels().end());
            CHECK(shades.size() > 10);
            CHECK(std::all_of(shades.begin(), shades.end(),
                              [only = mask](Rgb565 shade) { return (number_of(shade) & ~only) == 0; }));
        }
    }

    TEST_CASE("text on #000008, whose number means transparent in a bitmap, has smooth edges") {
        const Bitmap frame = preview(compile(
            screen_of(R"({"type": "rectangle", "x": 0, "y": 0, "width": 200, "height": 99, "color": "#000008"},)" +
                      font_label("OOO", R"("font": "DejaVu Sans", "size": 40, "color": "white")"))));
        CHECK(std::set(frame.pixels().begin(), frame.pixels().end()).size() > 20);
    }

    TEST_CASE("a tint colours an image's shape, and cards of any size share one small bitmap") {
        Folder folder;
        folder.write("icon.png", Bitmap({2, 1}, {Rgb565::black, Rgb565::white}));
        const Bitmap tinted = preview(compile(
            screen_of(R"({"type": "picture", "x": 0, "y": 0, "image": "icon.png", "tint": "lime"})"), folder.path()));
        CHECK((tinted.at(0, 0) == Rgb565{0x07E0} && tinted.at(1, 0) == tinted.at(9, 9)));
        const auto card = [](int y, int width) {
            return format_text(
                R"({{"type": "rectangle", "x": 0, "y": {}, "width": {}, "height": {}, "color": "white", "radius": 10, "border": 2}},)",
                y, width, width / 3);
        };
        const layout::Compiled cards = compile(screen_of(card(0, 400) + card(200, 300)));
        REQUIRE(cards.content.bitmaps.size() == 1);
        CHECK(cards.content.bitmaps[0].size() == Size{20, 20});
        const Bitmap frame = preview(cards);
        CHECK((frame.at(0, 0) == frame.at(470, 0) && frame.at(1, 50) == Rgb565::black &&
               frame.at(2, 50) == Rgb565::white));
    }

    TEST_CASE("the cheapest encoding looks like the plain one, before and after every press") {
        Folder folder;
        folder.write("noise.png", Random(1).bitmap({30, 20}));
        std::array<std::size_t, 2> bitmaps{};
        for (int seed = 0; seed < 30; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            std::vector<Point> buttons;
            std::string objects;
            for (int left = random.between(2, 25); left > 0; --left)
                objects += random_art(random, buttons);
            const intelligent::Firmware& firmware = intelligent::firmwares.at(static_cast<std::size_t>(seed % 2));
            const layout::Compiled plain =
                compile(screen_of(objects, firmware.name), folder.path(), {.plain_encoding = true});
            const layout::Compiled cheap = compile(screen_of(objects, firmware.name), folder.path());
            bitmaps = {bitmaps[0] + plain.content.bitmaps.size(), bitmaps[1] + cheap.content.bitmaps.size()};
            Rig rig(instant(firmware));
            rig.deploy(cheap.content);
            const Bitmap right = preview(plain);
            CHECK(rig.frame() == right);
            for (const Point button : buttons) {
                rig.device.touch(button, rig.clock.now());
                CHECK(contains(rig.listen(0s, sim::Channel::ext), "Type:2"));
                CHECK(rig.frame() == right);
            }
        }
        CHECK(bitmaps[1] < bitmaps[0]);
    }

    TEST_CASE("a lone button, a sign and screenbuttons with a font take few bitmaps, and look as on any firmware") {
        const auto layout_for = [](std::string_view firmware) {
            const std::string font = R"("font": "DejaVu Sans", "size": 20, "height": 40, )";
            Words screens;
            for (const int target : {2, 0, 1})
                screens.push_back(format_text(R"({{"background": "navy", "objects": [{}
                    {{"type": "screenbutton", {} "radius": 0, "x": 0, "y": 270, "text": "Go", "target": {}}}]}})",
                                              target != 2
                                                  ? ""
                                                  : R"({"type": "button", )" + font +
                                                        R"("x": 9, "y": 9, "width": 60, "text": "OK", "color": "red"},
                    {"type": "label", "font": "DejaVu Sans", "size": 30, "x": 400, "y": 9, "text": "+", "color": "lime"},)",
                                              font, target));
            return format_text(R"({{"firmware": "{}", "screens": [{}]}})", firmware, join(screens, ","));
        };
        const layout::Compiled plain = compile(layout_for("spec"), "", {.plain_encoding = true});
        const layout::Compiled cheap = compile(layout_for("2022-05"));
        CHECK(cheap.content.bitmaps.size() == 4); // two faces for OK; the line and the caption of Go
        Rig rig(instant(intelligent::published_firmware));
        rig.deploy(cheap.content);
        rig.device.touch({20, 20}, rig.clock.now());
        for (const std::size_t screen : {0U, 2U, 1U, 0U}) {
            CHECK(rig.frame() == preview(plain, screen));
            rig.device.touch({20, 280}, rig.clock.now());
        }
    }

    TEST_CASE("round corners count towards the limit on pixels") {
        const std::string card =
            R"({"type": "rectangle", "x": 0, "y": 0, "width": 510, "height": 510, "color": "red", "radius": 255},)";
        CHECK(contains(problems(screen_of(repeated(card, 400))), "have more than 100 megapixels"));
    }

    TEST_CASE("art is joined further to stay within the firmware's objects") {
        std::string cards;
        for (int i = 0; i < 30; ++i)
            cards += format_text(
                R"({{"type": "rectangle", "x": {}, "y": {}, "width": 70, "height": 50, "color": "white", "radius": 6}},)",
                i % 6 * 78, i / 6 * 60);
        const layout::Compiled limited = compile(screen_of(cards, "2022-05"));
        CHECK(limited.content.screens[0].size() <= 128);
        CHECK(compile(screen_of(cards)).content.screens[0].size() > 128);
        CHECK(preview(limited) == preview(compile(screen_of(cards))));
    }

    TEST_CASE("the thermostat is clean, and its first deploy takes what is forecast, and on a blank board 130 s of "
              "virtual time") {
        const os::Path folder = IDISP_SOURCE_DIR "/examples/thermostat";
        Source source = layout::open_layout(folder + "/layout.json");
        const layout::Compiled compiled = layout::compile(source, folder);
        CHECK(compiled.warnings.empty());
        sim::DisplaySettings settings = real_timing();
        settings.firmware = compiled.firmware;
        Rig rig(settings);
        rig.deploy(compiled.content);
        const double seconds = to_seconds(rig.clock.now().time_since_epoch());
        CHECK(to_seconds(intelligent::first_deploy_time(compiled.content)) == doctest::Approx(seconds).epsilon(0.05));
        settings.flash = {};
        Rig blank(settings);
        CHECK(blank.deploy(compiled.content).verified);
        CHECK(blank.clock.now() <= Time(130s));
    }
}

} // namespace
} // namespace idisp::test
