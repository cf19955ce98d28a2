#include "idisp/base/json.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using sim::Channel;

std::string config_text(const intelligent::Config& config) {
    return intelligent::encode(intelligent::Command{intelligent::Verb::config, {}, config});
}

/// Sends the word, waits for the display to take it up, and then sends the rest at line speed.
std::string send_after_poll(Rig& rig, const std::string& stream) {
    const std::size_t word = stream.find('\r') + 1;
    rig.write(stream.substr(0, word));
    while (!contains(rig.listen(1ms), "Okay, proceeding")) {
    }
    rig.write(stream.substr(word));
    return rig.listen(60s);
}

void load(Rig& rig, const std::string& layout) {
    rig.write(intelligent::encode(to_stream(compile(layout).content, {}, true)));
    rig.listen(0s);
}

std::string touch(Rig& rig, Point point) {
    rig.device.touch(point, rig.clock.now());
    return rig.listen(0s, Channel::ext);
}

TEST_SUITE("sim") {

    TEST_CASE("the replies to a bitmap") {
        Rig rig(instant(intelligent::documented_firmware));
        rig.listen(0s);
        rig.write("bitmap\r1\r1\rF800\r");
        CHECK(rig.listen(0s).starts_with(
            "\r[cl] Okay, proceeding to write bitmap.\n\r[cl] Okay, ready to parse bitmap #0, size 1x1 pixels.\n"
            "\r[cl] 2 bytes left.\n\r[cl] 1 bytes left.\n\rerase at 823296 \n\rMultipage write [8]b@823296 \n"
            "\rerase at 819200 \n\rMultipage write [2052]b@819200 \n\r[cl] Bitmap #0 has been written.\n"));
        CHECK(rig.commands() == "bitmap");
    }

    TEST_CASE("with real timing, each obvious way to send fails as on the firmware") {
        Rig rig;
        SUBCASE("a large bitmap at once overflows the ring") {
            rig.write(intelligent::encode(intelligent::Command{intelligent::Verb::bitmap, Bitmap({128, 128}), {}}));
            CHECK(!contains(rig.listen(60s), "has been written"));
            CHECK(rig.device.dropped() > 0);
        }
        SUBCASE("many short objects outrun their echoes") {
            const intelligent::Screen screen(128, {intelligent::ObjectType::rectangle, {}, {0, 0, 9, 9}, {0, 0}});
            CHECK(!contains(send_after_poll(rig, config_text(intelligent::Config(5, screen))),
                            "Config from UART finished"));
            CHECK(rig.device.dropped() > 0);
        }
        SUBCASE("long labels lose the CR race") {
            CHECK(contains(send_after_poll(rig, config_text({labels(Words(20, repeated("x", 70)))})),
                           "[cl] Object type  not recognized. "));
        }
        SUBCASE("what follows an error is read one line a poll") {
            rig.write("config\r0\r" + repeated("1\r", 100));
            rig.listen(100s);
            CHECK(!rig.device.settled());
        }
    }

    TEST_CASE("with instant timing nothing is dropped, and the CR after data is optional") {
        Rig rig(instant(intelligent::documented_firmware));
        const intelligent::Config config(5, labels(Words(128, repeated("x", 70))));
        std::string stream = config_text(config);
        stream.erase(stream.find("\rlabel", 20), 1);
        rig.write(stream);
        CHECK(rig.flasher().report_screens().config == config);
        CHECK(rig.commands() == "config, report screens");
    }

    TEST_CASE("an aborted upload shows what its sector held before") {
        Rig rig(instant(intelligent::documented_firmware));
        rig.write("bitmap\r2\r1\r12345678\rdelete bitmaps\rbitmap\r9\r9\r00\rbitmap\r9\r9\r\rreport bitmaps\r");
        const std::string log = rig.listen(0s);
        CHECK(contains(
            log,
            "\r.erase at 819200 \n\rMultipage write [2052]b@819200 \n\r[cl] Bitmap #1 has been PARTIALLY written.\n"));
        CHECK(contains(log, "\r[BR] Bitmap #0 stored @ sector 201 is 2x1 pixels.\n\r[BR] Bitmap #65535 stored @ sector "
                            "202 is 65535x65535 pixels.\n"));
    }

    TEST_CASE("touches by the document") {
        Rig rig(instant(intelligent::documented_firmware));
        load(
            rig,
            R"({"firmware": "spec", "screens": [{"objects": [{"type": "button", "x": 10, "y": 10}, {"type": "slider", "x": 20, "y": 200, "width": 262},
        {"type": "screenbutton", "x": 300, "y": 10, "target": 2}]}, {}, {}]})");
        CHECK(touch(rig, {90, 54}) == "Type:2 ID:0\n\r");
        CHECK(touch(rig, {91, 54}).empty());
        CHECK(touch(rig, {21, 210}) + touch(rig, {140, 210}) + touch(rig, {280, 210}) ==
              "Type:6 ID:1 Value: 0\n\rType:6 ID:1 Value: 50\n\rType:6 ID:1 Value: 100\n\r");
        CHECK(touch(rig, {0, 0}) == repeated("Type:0 ID:0", 17));
        CHECK(touch(rig, {310, 20}) == "Type:5 ID:2 Value:2 \n\r");
    }

    TEST_CASE("touches on the published firmware") {
        Rig rig(instant(intelligent::published_firmware));
        load(rig, screen_of(R"({"type": "slider", "x": 20, "y": 200, "width": 250, "height": 55})", "2022-05"));
        for (const auto& [x, value] : {std::pair{41, 100}, {60, 7}, {150, 55}, {228, 96}})
            CHECK(touch(rig, {x, 220}) == format_text("Type:6 ID:0 Value: {}\n\r", value));

        const std::string next = R"({"objects": [{"type": "screenbutton", "x": 10, "y": 10, "target": 0}]},)";
        load(rig, R"({"firmware": "spec", "screens": [)" + repeated(next, 6) + "]}");
        for (int screen = 0; screen < 5; ++screen)
            CHECK(touch(rig, {20, 20}) == format_text("Type:5 ID:{} Value:{} \n\r", screen, screen + 1));
        CHECK(join(rig.device.take_hazards(), "") == "showing screen 5 corrupts this firmware's memory");

        load(rig, screen_of(repeated(R"({"type": "label", "x": 0, "y": 0, "text": "a"},)", 20) +
                            R"({"type": "button", "x": 10, "y": 10})"));
        CHECK(touch(rig, {20, 20}).empty());
    }

    TEST_CASE("the two profiles draw differently") {
        const std::string stream = "bitmap\r2\r2\r1111222233334444\rconfig\r1\rscreen\r2\rrectangle\r0\r0\r0\r2\r1\r2\r"
                                   "F800\rpicture\r1\r478\r0\r0\r0\r4\r00000002\r";
        const auto pixels = [&](const intelligent::Firmware& firmware) {
            Rig rig(instant(firmware));
            rig.write(stream);
            Words colors;
            for (const Point at : {Point{1, 0}, {2, 0}, {478, 1}, {479, 1}, {478, 2}})
                colors.push_back(to_text(rig.frame().at(at.x, at.y)));
            return join(colors, " ");
        };
        CHECK(pixels(intelligent::documented_firmware) == "0xF800 0xFD20 0x1111 0x1111 0x3333");
        CHECK(pixels(intelligent::published_firmware) == "0x00F8 0xFD20 0x1111 0xFD20 0xFD20");
    }

    TEST_CASE("texts overdraw, and a command wipes them") {
        Rig rig(instant(intelligent::documented_firmware));
        const auto with_sample = [](const std::string& sample) {
            return screen_of(
                R"({"type": "interactivelabel", "id": 5, "x": 0, "y": 0, "chars": 5, "background": "red", "sample": ")" +
                sample + "\"}");
        };
        load(rig, with_sample(""));
        const Bitmap empty = rig.frame();
        rig.write("s5 hello\rs5 OK\rs9 x\rx\r", Channel::ext);
        CHECK(rig.listen(0s) == "\r[epc] Object id 9 not on this page.\n\r[epc] Unexpected command char. Only 's' is "
                                "currently supported.\n");
        CHECK(rig.frame() == preview(compile(with_sample("OKllo"))));
        rig.write("report bitmaps\r");
        CHECK(rig.frame() == empty);
    }

    TEST_CASE("a flash file keeps everything, and a damaged one is refused") {
        Rig first(instant(intelligent::documented_firmware));
        load(first, layout::starter_layout(intelligent::documented_firmware));
        Bytes file = first.device.flash().save();
        sim::DisplaySettings settings;
        settings.flash = sim::Flash::load(file);
        CHECK(Rig(settings).frame() == first.frame());

        file[100] ^= 1;
        CHECK(error_of([&] {
                  sim::Flash::load(file);
              }).starts_with("2: the flash file is damaged: its checksum is wrong"));
        file[10] = 2;
        CHECK(error_of([&] { sim::Flash::load(file); }) ==
              "2: the flash file has version 2, and this idisp reads 1 | update idisp");
    }

    TEST_CASE("a config without the current screen leaves the display orange, until a reset") {
        Rig rig(instant(intelligent::published_firmware));
        rig.deploy(compile(ring_of_screens(2, "2022-05")).content);
        rig.device.touch({5, 5}, rig.clock.now());
        rig.listen(1s);
        rig.write(intelligent::encode(intelligent::Command{intelligent::Verb::config, {}, {labels({"only"})}}));
        CHECK(contains(rig.listen(1s), "Current screen is: 1"));
        CHECK(rig.frame() == Bitmap(intelligent::screen_area.size(), Rgb565{0xFD20}));
        rig.device.reset(rig.clock.now());
        CHECK(rig.device.screen().objects().size() == 1);
    }
}

} // namespace
} // namespace idisp::test
