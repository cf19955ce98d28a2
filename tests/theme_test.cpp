#include "idisp/layout/theme.hpp"
#include "idisp/layout/types/blocks.hpp"
#include "rig.hpp"

#include <random>

namespace idisp::test {
namespace {

std::string themed(const std::string& theme, const std::string& objects, const std::string& top = "") {
    return format_text(R"({{"firmware": "2022-05", "theme": "{}", {} "screens": [{{"objects": [{}]}}]}})", theme, top,
                       objects);
}

/// The highest contrast of a pixel in the area against the one in its top left corner.
double contrast_in(const Bitmap& screen, Rect area) {
    const Bitmap part = screen.crop(area);
    double highest = 1;
    for (const Rgb565 pixel : part.pixels())
        highest = std::max(highest, layout::contrast_ratio(to_rgba(pixel), to_rgba(part.at(0, 0))));
    return highest;
}

TEST_SUITE("theme") {
    TEST_CASE("any accent can be seen on a card, and gets texts that can be read on it") {
        std::mt19937 random(7);
        for (int round = 0; round < 500; ++round) {
            const Rgba accent{low_byte(random()), low_byte(random()), low_byte(random()), 255};
            const auto kind = round % 2 == 0 ? layout::Theme::Kind::dark : layout::Theme::Kind::light;
            const layout::Theme theme = layout::Theme::make(kind, accent);
            CHECK(layout::contrast_ratio(theme.accent, theme.card) >= 2.4);
            for (const Rgba face : {theme.button, theme.screenbutton, theme.card})
                CHECK(layout::contrast_ratio(theme.text_on(face), face) >= 4.5);
        }
    }

    TEST_CASE("texts without a colour can be read on whatever lies beneath them") {
        for (const char* theme : {"dark", "light"}) {
            for (const char* color : {"orange", "lime", "navy", "white", "card", "bad"}) {
                const layout::Compiled compiled = compile(themed(theme, format_text(R"(
                    {{"type": "rectangle", "x": 0, "y": 0, "width": 400, "height": 200, "color": "{}"}},
                    {{"type": "label", "x": 10, "y": 10, "text": "Hall ███", "style": "caption"}},
                    {{"type": "label", "x": 10, "y": 60, "text": "Hall", "scale": 2}},
                    {{"type": "interactivelabel", "name": "v", "x": 10, "y": 110, "sample": "21"}})",
                                                                                    color)));
                CHECK(compiled.warnings.empty());
                for (const int y : {0, 50, 100})
                    CHECK(contrast_in(preview(compiled), {0, y, 200, 50}) >= 4.5);
            }
        }
    }

    TEST_CASE("an object's own keys, and the layout's styles and colours, win over the theme's") {
        const std::string top =
            R"("colors": {"card": "red", "alarm": "card"}, "styles": {"title": {"scale": 3, "color": "alarm"}},)";
        const std::string label = R"({"type": "label", "x": 5, "y": 5, "text": "A", "style": "title"})";
        const std::string plain = R"({"firmware": "2022-05", )" + top +
                                  R"("screens": [{"background": "#101418", "objects": [)" + label + "]}]}";
        CHECK(preview(compile(themed("dark", label, top))) == preview(compile(plain)));
    }

    TEST_CASE("a toggle's values never paint outside its round body, whatever its size") {
        for (int height = 16; height <= 120; height += 3) {
            const std::string toggle = format_text(
                R"({{"type": "toggle", "name": "t", "x": 0, "y": 0, "width": {}, "height": {}, "source": "s")",
                2 * height + 5, height);
            const Bitmap bare = preview(compile(themed("dark", toggle + "}")));
            const Bitmap on = preview(compile(themed("dark", toggle + R"(, "sample": "on"})")));
            const Rgb565 screen = bare.at(479, 319);
            CHECK(on != bare);
            CHECK(std::count(on.pixels().begin(), on.pixels().end(), screen) ==
                  std::count(bare.pixels().begin(), bare.pixels().end(), screen));
        }
    }

    TEST_CASE("a chart's columns fill its box") {
        for (const Size box : {Size{200, 80}, {283, 91}, {440, 60}, {440, 250}, {120, 120}}) {
            const layout::Blocks blocks = layout::Blocks::columns(box);
            CHECK(blocks.fit_a_message());
            CHECK(blocks.gap > 0);
            CHECK(blocks.pixels().width * 100 >= box.width * 92);
            CHECK(blocks.pixels().height * 100 >= box.height * 78);
        }
    }

    TEST_CASE("a slider in a wide cell starts at 0 on the published firmware, and its level can be seen") {
        for (const char* theme : {"dark", "light"}) {
            const layout::Compiled compiled = compile(
                themed(theme, R"({"type": "card", "objects": [{"type": "slider", "name": "s", "sample": 50}]})"));
            const layout::Symbol& slider = *compiled.symbols.touchables("s").front();
            CHECK(compiled.warnings.empty());
            CHECK(compiled.symbols.level_of(slider)->box.width >= 340);
            CHECK(contrast_in(preview(compiled), {slider.box.x, slider.box.y + 14, 20, 4}) >= 3);
        }
    }

    TEST_CASE("the accent may be one of the layout's colours, and needs a theme") {
        const std::string button = R"({"type": "button", "x": 0, "y": 0})";
        const Bitmap screen =
            preview(compile(themed("light", button, R"("accent": "brand", "colors": {"brand": "teal"},)")));
        CHECK(screen.at(40, 20) == to_rgb565(parse_color("teal")));
        CHECK(problems(R"({"accent": "red", "screens": [{}]})") == R"(1: error: "accent" needs a "theme")");
        CHECK(contains(problems(themed("drak", "")), R"(unknown theme "drak")"));
    }
}

} // namespace
} // namespace idisp::test
