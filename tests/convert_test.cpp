#include "idisp/base/bytes.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/text/font.hpp"
#include "support.hpp"

#include <cmath>
#include <set>

namespace idisp::test {
namespace {

std::string converted(const Image& image, const ImageOptions& options = {}) {
    return to_hex(encode_raw(to_bitmap(image, options).pixels()));
}

ImageOptions resized(Size size, Fit fit) {
    ImageOptions options;
    options.resize = size;
    options.fit = fit;
    return options;
}

ImageOptions dithered(Dither method) {
    ImageOptions options;
    options.dither = method;
    return options;
}

/// The summed error of red in 8x8 blocks.
int block_error(const Image& source, const Image& shown) {
    Raster<int> blocks({source.width() / 8, source.height() / 8});
    for (int y = 0; y < source.height(); ++y)
        for (int x = 0; x < source.width(); ++x)
            blocks.at(x / 8, y / 8) += shown.at(x, y).r - source.at(x, y).r;
    int total = 0;
    for (const int block : blocks.pixels())
        total += std::abs(block);
    return total;
}

TEST_SUITE("convert") {
    TEST_CASE("a corner made by itself is that corner of the whole") {
        Random random(77);
        for (int round = 0; round < 200; ++round) {
            const Image image = to_image(random.bitmap({random.between(1, 20), random.between(1, 20)}));
            const ImageOptions options{Size{random.between(1, 40), random.between(1, 40)}, static_cast<Fit>(round % 3),
                                       static_cast<Dither>(round / 3 % 3)};
            const Bitmap whole = to_bitmap(image, options);
            const Rect corner = whole.bounds().intersect({0, 0, random.between(1, 30), random.between(1, 30)});
            CHECK(to_bitmap(image, options, corner.size()).crop(corner) == whole.crop(corner));
        }
    }

    TEST_CASE("an image is turned clockwise, and then resized") {
        const Image red_and_blue({2, 1}, {Rgba{255, 0, 0, 255}, Rgba{0, 0, 255, 255}});
        CHECK(to_bitmap(red_and_blue, {.rotation = Rotation::quarter}).size() == Size{1, 2});
        CHECK(converted(red_and_blue, {.rotation = Rotation::quarter}) == "F800001F");
        CHECK(converted(red_and_blue, {.rotation = Rotation::half}) == "001FF800");
        CHECK(converted(red_and_blue, {.rotation = Rotation::three_quarters}) == "001FF800");
        CHECK(converted(red_and_blue, {.resize = Size{2, 2}, .rotation = Rotation::quarter}) == "F8000001001F0001");

        const Image wide = to_image(Random(5).bitmap({150, 7}));
        Image turned = wide;
        for (const Rotation rotation : {Rotation::quarter, Rotation::half, Rotation::three_quarters, Rotation::none}) {
            turned = prepare(turned, {.rotation = Rotation::quarter});
            CHECK(turned == prepare(wide, {.rotation = rotation}));
        }
        CHECK(contains(error_of([] { parse_rotation("-90"); }), "give 90, 180 or 270"));
    }

    TEST_CASE("with one side of a size, the other keeps the proportions and nothing is padded") {
        const auto sized = [](Size image, const char* resize, Rotation rotation = Rotation::none) {
            const Image result = prepare(Image(image, white), {.resize = Resize::parse(resize), .rotation = rotation});
            return to_text(result.size()) + (is_opaque(result) ? "" : " padded");
        };
        CHECK(sized({8, 4}, "4x") == "4x2");
        CHECK(sized({8, 4}, "X8") == "16x8");
        CHECK(sized({8, 4}, "8x", Rotation::quarter) == "8x16");
        CHECK(sized({100, 7}, "20x") == "20x1");
        CHECK(sized({1000, 1}, "10x") == "10x1");
        CHECK(contains(error_of([&] { sized({1, 1000}, "60000x"); }), "above the limit"));
        for (const char* wrong : {"x", "64", "0x", "x-1", "1x2x", "65536x", ""})
            CHECK(contains(error_of([&] { Resize::parse(wrong); }), "as in 64x or x64"));
    }

    TEST_CASE("a tint colours what is opaque or, without transparency, what is dark") {
        const ImageOptions red_on_blue{.background = Rgba{0, 0, 255, 255}, .tint = Rgba{255, 0, 0, 255}};
        CHECK(converted(Image({2, 1}, {white, Rgba{}}), red_on_blue) == "F800001F");
        CHECK(converted(Image({2, 1}, {white, black}), red_on_blue) == "001FF800");
        CHECK(converted(Image({2, 1}, {white, black}), {.tint = white}) == "0001FFFF");
    }

    TEST_CASE("the pixel rule") {
        for (int value = 0; value < 256; ++value)
            for (const int bits : {2, 3, 5, 6})
                CHECK(narrow(value, bits) == std::lround(value * ((1 << bits) - 1) / 255.0));
        const Image image({4, 1}, {{255, 0, 0, 128}, {255, 0, 0, 127}, {0, 0, 8, 255}, {0, 0, 0, 0}});
        CHECK(converted(image) == "F800000100000001");
        ImageOptions options;
        options.alpha_threshold = 100;
        CHECK(converted(image, options) == "F800F80000000001");
        options.background = white;
        CHECK(converted(image, options) == "FBEFFC100000FFFF");
    }

    TEST_CASE("a key matches source pixels before rounding") {
        ImageOptions options;
        options.key = parse_color("magenta");
        CHECK(converted(Image({2, 1}, {{255, 0, 255, 255}, {254, 0, 255, 255}}), options) == "0001F81F");
        options.alpha_threshold = 0;
        CHECK(converted(Image({2, 1}, {{255, 0, 255, 255}, {255, 0, 0, 0}}), options) == "0001F800");
    }

    TEST_CASE("all 65536 values survive a PNG, with any dithering") {
        Bitmap all({256, 256});
        for (std::size_t i = 0; i < all.pixels().size(); ++i)
            all.pixels()[i] = static_cast<Rgb565>(i);
        const Image decoded = decode_image(encode_png(to_image(all)));
        for (const Dither method : {Dither::none, Dither::ordered, Dither::floyd})
            CHECK(to_bitmap(decoded, dithered(method)) == all);
    }

    TEST_CASE("resizing leaves no fringe of black or of the key") {
        for (const Rgba hidden : {Rgba{0, 0, 0, 0}, Rgba{255, 0, 255, 255}}) {
            Image image({40, 40}, hidden);
            image.fill({9, 11, 17, 19}, white);
            for (const Size size : {Size{13, 7}, Size{57, 91}}) {
                ImageOptions options = resized(size, Fit::stretch);
                options.key = Rgba{255, 0, 255, 255};
                const Bitmap bitmap = to_bitmap(image, options);
                CHECK(std::set(bitmap.pixels().begin(), bitmap.pixels().end()) ==
                      std::set{Rgb565::transparent, Rgb565::white});
            }
        }
    }

    TEST_CASE("whole-number enlargement is sharp, and shrinking averages") {
        const Bitmap small = Random(1).bitmap({7, 5});
        CHECK(to_bitmap(to_image(small), resized({21, 15}, Fit::contain)) == enlarged_part(small, 3, {0, 0, 21, 15}));
        CHECK(converted(Image({2, 1}, {black, white}), resized({1, 1}, Fit::stretch)) == "8410");
    }

    TEST_CASE("the three fits") {
        const Image image({4, 2}, {black, white, white, black, black, white, white, black});
        CHECK(converted(image, resized({4, 4}, Fit::contain)) ==
              "0001000100010001" + repeated("0000FFFFFFFF0000", 2) + "0001000100010001");
        CHECK(converted(image, resized({2, 2}, Fit::cover)) == "FFFFFFFFFFFFFFFF");
        CHECK(converted(image, resized({4, 1}, Fit::stretch)) == "0000FFFFFFFF0000");
    }

    TEST_CASE("dithering brings a grey ramp's block averages closer to the source") {
        Image ramp({2048, 32});
        for (int x = 0; x < ramp.width(); ++x)
            ramp.fill({x, 0, 1, 32}, mix(black, white, x / 8));
        const int plain = block_error(ramp, to_image(to_bitmap(ramp)));
        for (const Dither method : {Dither::ordered, Dither::floyd})
            CHECK(block_error(ramp, to_image(to_bitmap(ramp, dithered(method)))) < plain / 4);
    }

    TEST_CASE("dithering makes no pixel transparent, and no transparent pixel opaque") {
        Random random(2);
        const Image dark = Image({64, 64}).map([&](Rgba) {
            return Rgba{0, 0, low_byte(random.between(0, 16)), low_byte(random.one_in(3) ? 0 : 255)};
        });
        for (const Dither method : {Dither::ordered, Dither::floyd})
            CHECK(to_bitmap(dark, dithered(method)).map([](Rgb565 p) { return low_byte(p == Rgb565::transparent); }) ==
                  dark.map([](Rgba p) { return low_byte(p.a == 0); }));
    }

    TEST_CASE("colours") {
        for (const char* spelling : {"#F00", "#ff0000", "Red", "0xF800", "0XF800"})
            CHECK(to_text(to_rgb565(parse_color(spelling))) == "0xF800");
        CHECK(error_of([] { parse_color("whte"); }) == "2: unknown colour \"whte\" | did you mean \"white\"?");
        CHECK(parse_color("0xFF8000") == parse_color("#FF8000"));
        CHECK(error_of([] { parse_color("0xFF000"); }) ==
              "2: unknown colour \"0xFF000\" | write #RGB, #RRGGBB, rgb(R, G, B), a CSS name, or RGB565 as 0xF800");
    }

    TEST_CASE("tiles cover a picture exactly, with few bitmaps") {
        CHECK(split_into_tiles({480, 320}, 16384).size() == 10);
        CHECK(split_into_tiles({128, 128}, 16384).size() == 1);
        CHECK(split_into_tiles({200, 200}, 16384).size() == 3);
        CHECK(split_into_tiles({40000, 1}, 16384).size() == 3);
        Random random(3);
        for (int round = 0; round < 60; ++round) {
            const Size size{random.between(1, round < 55 ? 480 : 1500), random.between(1, round < 55 ? 320 : 1500)};
            const std::vector<Rect> tiles = split_into_tiles(size, 16384);
            Raster<std::uint8_t> covered(size);
            std::int64_t area = 0;
            for (const Rect& tile : tiles) {
                CHECK(tile.size().area() <= 16384);
                covered.fill(tile, 1);
                area += tile.size().area();
            }
            CHECK((area == size.area() && covered == Raster<std::uint8_t>(size, 1)));
            CHECK(std::ssize(tiles) <= divide_up<std::int64_t>(size.area(), 16384) + 1);
        }
    }

    TEST_CASE("the built-in font has a glyph of its own for every ASCII character, and ink for all but the blanks") {
        std::set<std::string> ascii;
        for (int code = 0; code < 256; ++code) {
            Raster<char> cell(Font::cell, '.');
            Font::built_in().draw(cell, {}, low_byte(code), '#');
            const std::string pixels(cell.pixels().begin(), cell.pixels().end());
            INFO("code ", code);
            CHECK(contains(pixels, "#") == (code != 0 && code != '\n' && code != '\r' && code != ' ' && code != 0xFF));
            if (code >= 0x20 && code < 0x7F)
                ascii.insert(pixels);
        }
        CHECK(ascii.size() == 95);
    }

    TEST_CASE("a font comes from raw bytes or a C header") {
        const Bytes table = Random(4).bytes(1280);
        const Font font = Font::parse(
            as_bytes("#define N {1}\n/* {2}; */ int a[] = {3};\nextern \"C\" { const char font[1280] = { // 7,\n0x" +
                     to_hex(table, ", 0x") + ",\n};"));
        for (int i = 0; i < 1280; ++i)
            CHECK(font.inked(low_byte(i / 5), i % 5, 7) == (table[static_cast<std::size_t>(i)] >= 0x80));
        CHECK(Font::parse(table).inked(0, 0, 0) == ((table[0] & 1) != 0));
        CHECK(contains(error_of([] { Font::parse(as_bytes("int a[] = {1, 2};")); }),
                       "not a font: it has an array of 2 bytes"));
    }
}

} // namespace
} // namespace idisp::test
