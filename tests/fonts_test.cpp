#include "idisp/base/unicode.hpp"
#include "idisp/text/line_breaks.hpp"
#include "idisp/text/paragraph.hpp"
#include "rig.hpp"

#include <set>

namespace idisp::test {
namespace {

const os::Path made_fonts = IDISP_TEST_FONTS;

text::Paragraphs set_text(text::FontShelf& shelf, std::string_view text, std::optional<int> width = {}) {
    return {text, shelf, {.fonts = {shelf.find("DejaVu Sans")}, .size = 28, .wrap_width = width}};
}

std::vector<unsigned> glyphs_of(const text::Paragraphs& text) {
    std::vector<unsigned> glyphs;
    for (const text::Typeface::Glyph& glyph : text.lines().at(0).glyphs)
        glyphs.push_back(glyph.index);
    return glyphs;
}

Bitmap drawn(const std::string& text, const std::string& keys) {
    const Bitmap frame = preview(compile(screen_of(font_label(text, keys)), made_fonts));
    return frame.crop(frame.bounds_without(frame.at(0, 0)));
}

/// The text with "|" wherever a line may start.
std::string marked(const std::string& text) {
    const std::u32string characters = to_code_points(text);
    const std::vector<bool> starts = text::line_starts(characters);
    std::string result;
    for (std::size_t at = 0; at < characters.size(); ++at)
        result += (starts[at] ? "|" : "") + to_utf8(characters[at]);
    return result;
}

TEST_SUITE("fonts") {
    TEST_CASE("text is kerned, joined, put in its direction and wrapped") {
        text::FontShelf shelf("");
        const auto width = [&](const char* text) { return set_text(shelf, text).size().width; };
        CHECK(width("AV") < width("A") + width("V") - 1);
        CHECK(width("q\u0301") == width("q"));
        const std::vector<unsigned> joined = glyphs_of(set_text(shelf, "ببب"));
        CHECK(std::set(joined.begin(), joined.end()).size() == 3);
        CHECK(glyphs_of(set_text(shelf, "אב 1")) ==
              std::vector{glyphs_of(set_text(shelf, "1"))[0], glyphs_of(set_text(shelf, " "))[0],
                          glyphs_of(set_text(shelf, "ב"))[0], glyphs_of(set_text(shelf, "א"))[0]});
        const text::Paragraphs wrapped = set_text(shelf, "one two three\nfour", width("one two") + 5);
        REQUIRE(wrapped.lines().size() == 3);
        CHECK((wrapped.lines()[0].width == width("one two") && wrapped.lines()[1].width == width("three")));
        CHECK(set_text(shelf, "unbreakable", 60).size().width <= 60);
    }

    TEST_CASE("fonts are found by their exact name or as files, fall through, and say what they lack") {
        Folder folder;
        const os::Path serif = text::InstalledFonts().find("dejavu serif").path;
        CHECK(os::file_name(serif) == "DejaVuSerif.ttf");
        CHECK(os::file_name(text::InstalledFonts().find("DejaVu Sans Bold").path) == "DejaVuSans-Bold.ttf");
        const os::Path own = folder.write("own.ttf", os::read_file(serif, 1 << 24));
        Words files;
        CHECK(preview(compile(screen_of(font_label("א", R"("font": ["own.ttf", "DejaVu Sans"])")), folder.path(),
                              {.images = &files})) == preview(compile(screen_of(font_label("א")))));
        CHECK((files.size() == 2 && files[0] == own));
        CHECK(problems(screen_of(font_label("a", R"("font": "sans-serif")"))) ==
              R"(2: error: no font called "sans-serif" is installed)");
        CHECK(problems(screen_of(font_label("漢a字漢"))) == R"(2: error: the font lacks "漢" (U+6F22), "字" (U+5B57))");
        CHECK(contains(
            problems(screen_of(R"({"type": "interactivelabel", "x": 0, "y": 0, "font": "DejaVu Sans", "size": 9})")),
            "the display draws its texts itself"));
    }

    TEST_CASE("lines break where Unicode allows") {
        for (const std::string wanted :
             {"Heat/|Cool", "one|—|two", "half-|open", "( a ) |b !", "1234.5 |1/2", "あっ|あー|あ！", "あ|「あ」|あ",
              "🇩🇪|🇫🇷|👍🏽|👨‍👩‍👧", "a\u00A0b |c", "ภาษา|ไทย"}) {
            std::string text = wanted;
            std::erase(text, '|');
            CHECK(marked(text) == wanted);
        }
        const std::string font = R"("font": "DejaVu Sans", "size": 20)";
        CHECK(drawn("one\u2028two", font) == drawn("one\\ntwo", font));
        CHECK(drawn("Tempe\u00ADra\u00ADtur", font) == drawn("Temperatur", font));
        CHECK(drawn("Tempe\u00ADra\u00ADtur", font + R"(, "width": 100)") == drawn("Tempera-\\ntur", font));
        CHECK(drawn("Tempe\u00ADra\u00ADtur", font + R"(, "width": 86)") == drawn("Tempe-\\nratur", font));
    }

    TEST_CASE("a text that is cut or clipped is a warning, and the size that it names is the largest that fits") {
        Folder folder;
        folder.write("face.png", Random(1).bitmap({60, 30}));
        const std::string font = R"("font": "DejaVu Sans", )";
        const std::vector<std::pair<std::string, std::string>> cases{
            {R"("type": "button", "x": 9, "y": 9, "width": 110, "height": 60, "text": "Temperature", )" + font +
                 R"("size")",
             R"("Temperature" is wider than a line, and is cut in two)"},
            {R"("type": "label", "x": 9, "y": 9, "width": 50, "text": "1234.5", )" + font + R"("size")",
             R"("1234.5" is wider than a line)"},
            {R"("type": "button", "x": 9, "y": 9, "width": 130, "height": 40, "text": "Emergency stop", )" + font +
                 R"("size")",
             "overflows its 130x40 button"},
            {R"("type": "button", "x": 9, "y": 9, "image": "face.png", "text": "Clipped", )" + font + R"("size")",
             "overflows its 60x30 button"},
            {R"("type": "label", "x": 9, "y": 300, "text": "gy", )" + font + R"("size")",
             "the screen's edge cuts off this text: 4 pixels at the bottom"},
            {R"("type": "button", "x": 9, "y": 9, "width": 70, "height": 200, "text": "Go", "text_scale")",
             "overflows its 70x200 button"},
            {R"("type": "label", "x": 279, "y": 9, "text": "MM", "scale")", "cuts off this text: 1 pixel at the right"},
            {R"("type": "interactivelabel", "x": 300, "y": 9, "chars": 4, "background": "red", "scale")",
             "partly off the 480x320 screen"},
        };
        for (const auto& [keys, message] : cases) {
            const auto problems_at = [&, object = keys](int size) {
                return problems_and_hints(screen_of(format_text("{{{}: {}}}", object, size), "2022-05"), folder.path());
            };
            const std::string found = problems_at(20);
            INFO(found);
            REQUIRE((contains(found, message) && contains(found, " fits; or ")));
            const int named = std::stoi(found.substr(found.find("\": ", found.find(" | ")) + 3));
            CHECK(problems_at(named).empty());
            CHECK(!problems_at(named + 1).empty());
        }
        CHECK(problems_and_hints(
                  screen_of(R"({"type": "label", "x": 9, "y": 0, "text": "Ấ", "font": "DejaVu Sans", "size": 60})"))
                  .starts_with("2: warning: the screen's edge cuts off this text: "));
    }

    TEST_CASE("a variable font is regular unless it is given a weight") {
        const auto width = [](const std::string& weight) {
            return drawn("I", R"("font": "variable.ttf", "size": 100)" + weight).width();
        };
        CHECK(std::vector{width(""), width(R"(, "weight": "Bold")"), width(R"(, "weight": 250)")} ==
              std::vector{40, 70, 25});
        CHECK(drawn("I", R"("font": "DejaVu Sans", "weight": 600)") == drawn("I", R"("font": "DejaVu Sans Bold")"));
        CHECK(problems(screen_of(font_label("I", R"("font": "two.ttc", "weight": "bold")")), made_fonts) ==
              R"(2: warning: "two.ttc" has no weight near 700, and is drawn at 400)");
        CHECK(problems(screen_of(font_label("I", R"("font": "two.ttc", "weight": "fat")")), made_fonts) ==
              R"(2: error: unknown weight "fat")");
    }

    TEST_CASE("a font of a collection is chosen by its number or its name") {
        const auto width = [](const std::string& font) {
            return drawn("I", format_text(R"("font": "{}", "size": 100)", font)).width();
        };
        CHECK(std::vector{width("two.ttc"), width("two.ttc#1"), width("two.ttc#broad")} == std::vector{20, 60, 60});
        CHECK(problems_and_hints(screen_of(font_label("I", R"("font": "two.ttc#2")")), made_fonts)
                  .ends_with(R"(has no font "2" | give a number or a name: 0 "Slim Regular", 1 "Broad Regular")"));
    }

    TEST_CASE("emoji keep their colours, and take the font's size") {
        const Bitmap layers = drawn("🔥", R"("font": "layered.ttf", "size": 100)");
        CHECK(std::vector{layers.at(20, 30), layers.at(60, 30)} == std::vector{Rgb565{0x001F}, Rgb565{0xF800}});
        const std::string fonts = R"("font": ["DejaVu Sans", "Noto Color Emoji"], "size": 40)";
        for (const std::string emoji : {"🍀", "🇩🇪", "👨‍👩‍👧", "❤️", "1️⃣"}) {
            INFO(emoji);
            const Bitmap one = drawn(emoji, fonts);
            CHECK((one.width() > 35 && one.width() <= 50));
            CHECK(std::set(one.pixels().begin(), one.pixels().end()).size() > 60);
            CHECK(std::abs(drawn(emoji + emoji, fonts).width() - one.width() - 50) <= 1);
        }
        CHECK(drawn("1 2", R"("font": ["Noto Color Emoji", "DejaVu Sans"])") ==
              drawn("1 2", R"("font": "DejaVu Sans")"));
    }

    TEST_CASE("an emoji of a kind that cannot be drawn is not said to be missing") {
        CHECK(contains(problems(screen_of(font_label("🔥", R"("font": "gradient.ttf")")), made_fonts),
                       "only as COLR version 1 or SVG"));
        CHECK(drawn("🔥", R"("font": ["gradient.ttf", "layered.ttf"])") == drawn("🔥", R"("font": "layered.ttf")"));
    }

#ifndef __APPLE__ // Homebrew has Terminus only with outlines
    TEST_CASE("a bitmap font is drawn pixel for pixel, and only in its own sizes") {
        for (const auto& [size, width] : {std::pair(12, 6), std::pair(16, 8), std::pair(32, 16)}) {
            const std::string keys = format_text(R"("font": "Terminus", "size": {})", size);
            const Bitmap text = drawn("Hg", keys);
            CHECK(std::set(text.pixels().begin(), text.pixels().end()).size() == 2);
            CHECK(drawn("H H", keys).width() - drawn("H", keys).width() == 2 * width);
        }
        CHECK(problems_and_hints(screen_of(font_label("H", R"("font": "Terminus", "size": 17)")))
                  .ends_with(R"(has no size 17 | give a "size" that it has: 12, 14, 16, 18, 20, 22, 24, 28, 32)"));
        CHECK(contains(
            problems_and_hints(screen_of(font_label("Hello", R"("font": "Terminus", "size": 32, "width": 62)"))),
            R"("size": 24 fits)"));
    }
#endif

    TEST_CASE("a character that draws nothing goes on to the next font, and is otherwise an error") {
        const std::string fonts = R"("font": ["icons.ttf", "DejaVu Sans"], "size": 100)";
        CHECK(drawn("pu", fonts) == drawn("pu", R"("font": "DejaVu Sans", "size": 100)"));
        CHECK(drawn("up", fonts).size() == Size{90, 70});
        CHECK(problems(screen_of(font_label("p", R"("font": "icons.ttf")")), made_fonts) ==
              R"x(2: error: the font lacks "p" (U+0070))x");
        CHECK(drawn("\u2011\u202F\u2011", R"("font": "sparse.ttf", "size": 100)").width() > 150);
    }

    TEST_CASE("the hint for a style stays in its family") {
        const auto hint = [](const std::string& name) {
            const std::string error = error_of([&] { static_cast<void>(text::InstalledFonts().find(name)); });
            return error.substr(error.find("| ") + 2);
        };
        CHECK(hint("DejaVu Sans Regular") == R"(did you mean "DejaVu Sans"?)");
        CHECK(hint("DejaVu Sans Mono Regular") == R"(did you mean "DejaVu Sans Mono"?)");
        CHECK(hint("DejaVu Sans Bold Italic") == R"(did you mean "DejaVu Sans Bold Oblique"?)");
        CHECK(hint("DejaVu Sans Medium").starts_with(R"(the installed styles of "DejaVu Sans" are: Book, )"));
        CHECK(hint("DejaVu Snas") == R"(did you mean "DejaVu Sans"?)");
    }
}

} // namespace
} // namespace idisp::test
