#include "idisp/base/bytes.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/layout/place/tiles.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

std::string picture(const std::string& image, Point at, int scale = 1) {
    return format_text(R"({{"type": "picture", "image": "{}", "x": {}, "y": {}, "scale": {}}},)", image, at.x, at.y,
                       scale);
}

/// What the picture should look like, worked out pixel by pixel.
Bitmap expected_frame(const Bitmap& bitmap, Point at, int scale) {
    Bitmap frame(intelligent::screen_area.size(), intelligent::Renderer::clear_color);
    for (int y = 0; y < bitmap.height(); ++y)
        for (int x = 0; x < bitmap.width(); ++x)
            if (bitmap.at(x, y) != Rgb565::transparent)
                frame.fill({at.x + x * scale, at.y + y * scale, scale, scale}, bitmap.at(x, y));
    return frame;
}

Bitmap random_picture(Random& random) {
    const int block = random.one_in(2) ? 1 : random.between(2, 5);
    const Size size{random.between(1, 300 / block), random.between(1, 200 / block)};
    Bitmap core = random.one_in(5) ? Bitmap(size, Rgb565{0x1234}) : random.bitmap(size);
    if (random.one_in(3))
        core.fill({random.between(0, size.width), random.between(0, size.height), 90, 60}, Rgb565::transparent);
    const int margin = random.one_in(2) ? 0 : random.between(1, 9);
    Bitmap whole({size.width * block + 2 * margin, size.height * block + margin}, Rgb565::transparent);
    whole.paste(enlarged_part(core, block, {0, 0, size.width * block, size.height * block}), {margin, margin});
    return whole;
}

std::string sizes_of(const intelligent::Stream& stream) {
    Words sizes;
    for (const intelligent::Command& command : stream)
        sizes.push_back(command.verb == intelligent::Verb::bitmap ? to_text(command.bitmap.size())
                                                                  : word_of(command.verb));
    return join(sizes, " ");
}

TEST_SUITE("pictures") {

    TEST_CASE("a single picture looks the same on either firmware, without knowing which it is") {
        Random random(32);
        for (int round = 0; round < 40; ++round) {
            const Rgb565 backdrop = random.one_in(2) ? Rgb565::black : Rgb565{0x1F00};
            const Bitmap picture = round == 0 ? random.bitmap({480, 320}) : random_picture(random);
            Bitmap wanted(intelligent::screen_area.size(), backdrop);
            const Bitmap opaque =
                picture.map([&](Rgb565 pixel) { return pixel == Rgb565::transparent ? backdrop : pixel; });
            wanted.paste(opaque, centred(picture.size(), wanted.size()));
            const Rect drawable = intelligent::published_firmware.bitmap_area();

            layout::Compiled compiled = layout::single_picture(opaque, backdrop, nullptr);
            for (const intelligent::Firmware& firmware : intelligent::firmwares) {
                compiled.firmware = compiled.content.firmware = &firmware;
                CHECK(preview(compiled).crop(drawable) == wanted.crop(drawable));
            }
            CHECK(preview(layout::single_picture(opaque, backdrop, &intelligent::documented_firmware)) == wanted);
        }
    }

    TEST_CASE("a layout turns an image and resizes it by one side, as the command line does") {
        Folder folder;
        const Bitmap bitmap = Random(3).bitmap({30, 20});
        folder.write("a.png", bitmap);
        const auto layout = [](const std::string& keys) {
            return screen_of(R"({"type": "picture", "image": "a.png", "x": 5, "y": 6, )" + keys + "}");
        };
        const Bitmap wanted =
            to_bitmap(to_image(bitmap), {.resize = Resize::parse("x15"), .rotation = Rotation::three_quarters});
        CHECK(preview(compile(layout(R"("rotate": 270, "resize": "x15")"), folder.path())) ==
              expected_frame(wanted, {5, 6}, 1));
        CHECK(contains(error_of([&] { compile(layout(R"("rotate": 45)"), folder.path()); }), "1 error"));
    }

    TEST_CASE("however a picture is cut down, the frame is the same") {
        Folder folder;
        for (int seed = 0; seed < 60; ++seed) {
            Random random(seed);
            const Bitmap bitmap = random_picture(random);
            const Point at{random.between(0, 400), random.between(0, 300)};
            const int scale = random.one_in(2) ? 1 : random.between(2, 4);
            folder.write("a.png", bitmap);
            for (const intelligent::Firmware& firmware : intelligent::firmwares) {
                INFO("seed ", seed, " on ", std::string(firmware.name));
                const Rect area = firmware.bitmap_area();
                CHECK(
                    preview(compile(screen_of(picture("a.png", at, scale), firmware.name), folder.path())).crop(area) ==
                    expected_frame(bitmap, at, scale).crop(area));
            }
        }
    }

    TEST_CASE("margins, enlargements and flat colours cost nothing") {
        Folder folder;
        Bitmap framed({100, 100}, Rgb565::transparent);
        framed.paste(enlarged_part(Random(1).bitmap({5, 4}), 6, {0, 0, 30, 24}), {7, 9});
        folder.write("framed.png", framed);
        folder.write("flat.png", Bitmap({300, 200}, Rgb565{0xF800}));
        folder.write("empty.png", Bitmap({9, 9}, Rgb565::transparent));
        const layout::Compiled compiled =
            compile(screen_of(picture("framed.png", {1, 1}) + picture("flat.png", {}) + picture("empty.png", {})),
                    folder.path());
        const intelligent::Stream stream = to_stream(compiled.content, {}, true);
        CHECK(sizes_of(stream) == "delete bitmaps 5x4 config");
        CHECK(intelligent::encode(stream.back()) ==
              "config\r1\rscreen\r2\rpicture\r0\r8\r10\r38\r34\r4\r00000006\rrectangle\r1\r0\r0\r300\r200\r2\rF800\r");
    }

    TEST_CASE("an enlarged full-screen picture keeps off the edges with two thin strips") {
        Folder folder;
        folder.write("a.png", Random(1).bitmap({120, 80}));
        CHECK(sizes_of(to_stream(compile(screen_of(picture("a.png", {}, 4), "2022-05"), folder.path()).content, {},
                                 true)) == "delete bitmaps 119x79 3x319 476x3 config");
    }

    TEST_CASE("images are numbered in order of first use, and equal pixels once") {
        Folder folder;
        Random random(2);
        const Bitmap twin = random.bitmap({3, 3});
        folder.write("art/a.png", twin);
        folder.write("b.png", random.bitmap({4, 4}));
        folder.write("c.png", twin);
        const intelligent::Content content =
            compile(screen_of(picture("art\\\\a.png", {}) + picture("b.png", {}) + picture("c.png", {})), folder.path())
                .content;
        const intelligent::Stream stream = to_stream(content, intelligent::BitmapNumber{2}, true);
        CHECK(sizes_of(stream) == "delete bitmaps 1x1 1x1 3x3 4x4 config");
        Words data;
        for (const intelligent::Object& object : stream.back().config[0])
            data.push_back(to_hex(object.data));
        CHECK(join(data, " ") == "00020001 00030001 00020001");
    }

    TEST_CASE("on the published firmware a slider's track is bitmap 7") {
        const intelligent::Content content =
            compile(screen_of(R"({"type": "slider", "x": 0, "y": 0}, {"type": "button", "x": 0, "y": 99})", "2022-05"))
                .content;
        CHECK(sizes_of(to_stream(content, {}, true)) == "delete bitmaps 80x44 80x44 1x1 1x1 1x1 1x1 1x1 233x44 config");
        CHECK(error_of([&] { to_stream(content, intelligent::BitmapNumber{8}, false); }) ==
              "2: this firmware's sliders draw bitmap 7, but numbering starts at 8 | lower --first-bitmap");
    }

    TEST_CASE("a press and a moved knob leave no trace on generated faces") {
        const layout::Compiled compiled = compile(screen_of(
            R"({"type": "slider", "x": 0, "y": 0, "height": 30}, {"type": "button", "x": 0, "y": 99, "width": 301, "height": 201, "text": "Big"})"));
        CHECK(compiled.content.bitmaps.at(1) != compiled.content.bitmaps.at(2));
        Rig rig;
        rig.deploy(compiled.content);
        for (const Point point : {Point{190, 10}, Point{50, 150}, Point{1, 10}})
            rig.device.touch(point, rig.clock.now());
        CHECK(rig.frame() == preview(compiled));
    }

    TEST_CASE("image options work in a layout as on the command line") {
        Folder folder;
        const Bitmap source = Random(3).bitmap({50, 30});
        folder.write("a.png", source);
        const layout::Compiled compiled = compile(
            screen_of(
                R"({"type": "picture", "x": 0, "y": 0, "image": "a.png", "resize": "21x21", "dither": "Floyd", "background": "red"})"),
            folder.path());
        CHECK(compiled.content.bitmaps.at(0) ==
              to_bitmap(to_image(source), {Size{21, 21}, Fit::contain, Dither::floyd, parse_color("red"), 128, {}}));
    }
}

} // namespace
} // namespace idisp::test
