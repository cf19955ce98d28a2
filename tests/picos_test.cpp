#include "idisp/base/bytes.hpp"
#include "idisp/picos/files.hpp"
#include "idisp/picos/manager.hpp"
#include "idisp/text/font.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

using namespace picos;

LcdImage noise(Size size, const std::string& label) {
    return LcdImage::from(to_image(Random(size.width).bitmap(size)), {}, Label::from_text(label));
}

std::string shown(const Menu& menu) {
    Words rows;
    for (const Bytes& row : menu.visible())
        rows.emplace_back(as_text(row));
    return join(rows, "|");
}

Image scene(const std::string& text, const os::Path& folder = "") {
    Source source("scene.json", as_bytes(text));
    return render_scene(source, folder);
}

TEST_SUITE("picos") {

    TEST_CASE("an .lcd file packs each channel's top four bits across rows") {
        const Image image({3, 1}, {{0x1F, 0x2F, 0x3F, 255}, {0x40, 0x50, 0x60, 255}, {0xFF, 0xFF, 0xFF, 0x80}});
        const Bytes file = encode_lcd(LcdImage::from(image, {}, Label::from_text("ab")));
        CHECK(to_hex(file) == "AC770301"
                              "6162" +
                                  repeated("00", 36) + "1234568880");
        CHECK(decode_lcd(file).to_image().at(1, 0) == Rgba{0x44, 0x55, 0x66, 255});
        CHECK(error_of([&] {
                  decode_lcd(ByteView(file).first(44));
              }).starts_with("2: damaged .lcd file: 3x1 needs 5 bytes of pixels, and there are 2"));
        CHECK(error_of([] {
                  noise({131, 1}, "");
              }) == "2: 131x1 is larger than the 130x130 that PicOS shows | make it fit with --resize 130x130");
        for (int width = 1; width <= 8; ++width) {
            const LcdImage odd = noise({width, 3}, "");
            CHECK(LcdImage::from(odd.to_image(), {}, {}) == odd);
        }
    }

    TEST_CASE("labels") {
        CHECK(Label::from_file_name("/a.b/MyÉ.Image.nok").text() == "myé.image");
        CHECK(Label::from_text(repeated("x", 50)).text() == repeated("x", 38));
        CHECK(to_hex(Label::from_text("Łódź").bytes).starts_with("41F3647A00"));
        CHECK(Label::from_numbers("1 2;3, ") == Label::from_numbers("1,2,3"));
        CHECK(Label::from_numbers("1, -10,0xfffccc,010").text() == "0x01000000F6FFFFFFCCFCFF0008");
        CHECK(error_of([] { Label::from_numbers("1,x"); }).starts_with("2: a number of the label cannot be \"x\""));
        CHECK((Label::from_text("wallpaper").is_wallpaper() && !Label::from_text("wallpapers").is_wallpaper()));
    }

    TEST_CASE("the pages of an image") {
        CHECK((pages_for({1, 1}) == 1 && pages_for({60, 87}) == 1 && pages_for({61, 86}) == 2 &&
               pages_for({130, 130}) == 4));
        Eeprom eeprom = Eeprom::erased({2, 3});
        CHECK(eeprom.add({{37, 1}, Label::from_text("a"), Bytes(56, 0x11)}) == std::vector{2});
        CHECK(to_hex(eeprom.bytes()) == repeated("FF", 2 * 8192) +
                                            "007F0100"
                                            "02000000000000000000"
                                            "0200"
                                            "2501"
                                            "61" +
                                            repeated("00", 37) + "0000" + repeated("11", 54) +
                                            "0100"
                                            "1111" +
                                            repeated("FF", 3 * 8192 - 116));
        CHECK(error_of([&] {
                  eeprom.add(noise({130, 130}, "b"));
              }) ==
              "2: \"b\" needs 4 pages, and the image area has 2 free | purge an image, or make room with --pages 5");
    }

    TEST_CASE("scattered pages, foreign pages and chunks in any order") {
        Bytes dump(9 * page_size, 0xFF);
        dump[2 * page_size] = 0x42;
        Eeprom eeprom(dump, {});
        const LcdImage large = noise({130, 130}, "large");
        eeprom.add(noise({5, 5}, "first"));
        eeprom.add(noise({6, 6}, "second"));
        eeprom.purge(eeprom.images().at(0));
        CHECK(eeprom.add(large) == std::vector{0, 3, 4, 5});
        CHECK(eeprom.foreign_pages() == std::vector{2});

        dump = eeprom.bytes();
        std::swap_ranges(&dump[56], &dump[112], &dump[4 * page_size]);
        CHECK(Eeprom(dump, {}).images().at(0).image == large);
        eeprom.purge(eeprom.images().at(0));
        CHECK(eeprom.free_pages() == std::vector{0, 3, 4, 5, 6, 7, 8});
    }

    TEST_CASE("damage is named, and does not hide the other images") {
        Eeprom whole = Eeprom::erased({0, 4});
        whole.add(noise({100, 60}, "a"));
        whole.add(noise({5, 5}, "b"));
        const auto damage = [&](std::size_t at, const std::string& bytes) {
            Bytes dump = whole.bytes();
            const Bytes patch = hex(bytes);
            std::copy(patch.begin(), patch.end(), &dump[at]);
            Eeprom eeprom(dump, {});
            const StoredImage first = eeprom.images().at(0);
            eeprom.purge(first);
            CHECK(whole_image(find_image(eeprom.images(), "b")).size == Size{5, 5});
            return first.damage;
        };
        CHECK(damage(2, "0900") == "its header counts 9 pages, and an image has 1 to 5");
        CHECK(damage(6, "0900") == "its page 9 is beyond the end of the dump");
        CHECK(damage(6, "0200") == "its page 2 is listed twice or starts an image");
        CHECK(damage(14, "0100") == "its header counts 1 chunks, and 100x60 needs 167");
        CHECK(damage(16, "FF") == "its size is given as 255x60");
        CHECK(damage(112, "0000") == "it lacks 1 chunk, starting with chunk 1");
        CHECK(damage(112, "0004") == "page 0 has chunk 1024, and the image has 167");
    }

    TEST_CASE("a dump may end inside the padding of its last chunk") {
        Eeprom eeprom = Eeprom::erased({0, 1});
        const LcdImage image = noise({8, 8}, "a");
        eeprom.add(image);
        const ByteView whole = ByteView(eeprom.bytes()).first(56 + 56 + 2 + 42);
        CHECK(Eeprom(to_bytes(whole), {}).images().at(0).image == image);
        CHECK(Eeprom(to_bytes(whole.first(whole.size() - 1)), {}).images().at(0).damage ==
              "it lacks 1 chunk, starting with chunk 1");
    }

    TEST_CASE("accents are blanks, and an overhanging image is moved back") {
        const auto text = [](const char* typed) {
            return scene(format_text(R"({{"objects": [{{"type": "text", "width": 9, "text": "{}"}}]}})", typed));
        };
        CHECK(text("aéŁb") == text("a  b"));
        Screen screen;
        const LcdImage image = noise({9, 9}, "a");
        screen.draw_image({200, 125}, image);
        CHECK(screen.picture().crop({121, 121, 9, 9}) == image.to_image());
    }

    TEST_CASE("a menu scrolls by a window, and sideways only while there is more to see") {
        Menu menu({to_bytes("one"), to_bytes("two"), to_bytes("three"), to_bytes("x")}, {4, 2});
        const auto after = [&](Move move, int count) {
            for (int i = 0; i < count; ++i)
                menu.move(move);
            return shown(menu);
        };
        CHECK(after(Move::up, 1) == ">one| two");
        CHECK(after(Move::left, 1) == ">one| two");
        CHECK(after(Move::down, 2) == ">thr| x");
        CHECK(after(Move::left, 9) == ">ree| ");
        CHECK(after(Move::down, 9) == " ree|>");
        CHECK(after(Move::right, 9) == " thr|>x");
        CHECK(after(Move::up, 2) == " one|>two");
    }

    TEST_CASE("a scene stacks its objects on the wallpaper") {
        Folder folder;
        Eeprom eeprom = Eeprom::erased({0, 5});
        const LcdImage wallpaper = noise({130, 130}, "wallpaper");
        const LcdImage icon = noise({9, 9}, "icon");
        eeprom.add(wallpaper);
        eeprom.add(icon);
        folder.write("e.bin", eeprom.bytes());
        Image expected = wallpaper.to_image();
        expected.fill({10, 20, 12, 16}, {0xBB, 0x22, 0x22, 255});
        Font::built_in().draw(expected, {10, 20}, 'a', Rgba{0xFF, 0x66, 0xAA, 255});
        Font::built_in().draw(expected, {10, 28}, 'b', Rgba{0xFF, 0x66, 0xAA, 255});
        expected.paste(icon.to_image(), {20, 30});
        CHECK(
            scene(
                R"({"eeprom": "e.bin", "objects": [{"type": "text", "x": 10, "y": 20, "width": 2, "text": "a\nb", "color": "pink", "background": 8},
                    {"type": "image", "x": 20, "y": 30, "label": "icon"}]})",
                folder.path()) == expected);
        CHECK(scene("{}") == Image(screen_size, black));
    }

    TEST_CASE("what does not fit is the display manager's error") {
        CHECK(error_of([] { Screen().draw_text({4, 122}, 21, as_bytes("a"), {}); }) == "no error");
        CHECK(error_of([] {
                  Screen().draw_text({5, 0}, 21, as_bytes("a"), {});
              }).starts_with("2: LCDG_DMERR_RECT: this text takes 126x8 pixels from 5,0 and does not fit"));
        CHECK(
            error_of([] {
                scene(
                    R"({"objects": [{"type": "menu", "width": 5, "height": 17, "lines": ["a"]}, {"type": "image", "label": "x"}]})");
            }) == "2: scene.json has 2 errors | ");
    }
}

} // namespace
} // namespace idisp::test
