#include "idisp/image/encode.hpp"
#include "idisp/protocols/intelligent/diagnosis.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using intelligent::BitmapNumber;

layout::Compiled button_layout() {
    return compile(screen_of(R"({"type": "button", "x": 0, "y": 0})"));
}

layout::Compiled without_bitmaps() {
    return compile(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": "a"})"));
}

/// Stores only the screens, as `send stream` does with a stream that has no bitmaps.
void store_screens(Rig& rig, const layout::Compiled& compiled) {
    rig.flasher().configure(to_stream(compiled.content, {}, false).back().config);
}

/// Uses up the store, except for this many sectors.
sim::DisplaySettings with_free_sectors(int sectors) {
    sim::store::BitmapList list;
    list.last_sector = intelligent::last_bitmap_sector - sectors;
    sim::DisplaySettings settings = real_timing();
    settings.flash.erase(sim::store::bitmap_list_sector);
    settings.flash.write(sim::store::bitmap_list_sector, list.bytes());
    return settings;
}

TEST_SUITE("new board") {
    TEST_CASE("it announces 255 screens for six seconds, and that counts as none") {
        Rig rig(real_timing({"blank"}));
        rig.write("report screens\r");
        const std::string early = rig.listen(8s);
        CHECK(contains(early, "there are 255 screens.\n\r[PAS] Opening screen #0 stored @65535 \n\r[cl] Limiting"));
        CHECK(!contains(early, "Finished"));
        CHECK(contains(rig.listen(2s), "Current screen: 0\n\r[cl] Limiting objects"));
        const intelligent::ScreenReport report = rig.flasher().report_screens();
        CHECK((report.blank && report.config.empty() && report.gap.empty()));
    }

    TEST_CASE("a text hangs it until it is reset, but not once it has had screens") {
        Rig rig(real_timing({"blank"}));
        rig.write("s1 x\r", sim::Channel::ext);
        rig.listen(2s);
        CHECK(contains(rig.device.take_hazards().at(0), "hangs"));
        CHECK(error_of([&] { rig.flasher().report_screens(); }).starts_with("4: no answer"));
        rig.device.reset(rig.clock.now());
        rig.deploy(without_bitmaps().content);
        rig.write("s1 x\r", sim::Channel::ext);
        CHECK(contains(rig.listen(5s), "not on this page"));
    }

    TEST_CASE("no deploy asks a blank store for its report, whatever the board has been through") {
        const std::vector<std::function<void(Rig&)>> pasts{
            [](Rig&) {},
            [](Rig& rig) { rig.deploy(without_bitmaps().content); },
            [](Rig& rig) { rig.deploy(button_layout().content, {.dry_run = true}); },
            [](Rig& rig) { store_screens(rig, without_bitmaps()); },
            [](Rig& rig) { store_screens(rig, button_layout()); },
            [](Rig& rig) { rig.flasher().delete_bitmaps(); },
            [](Rig& rig) { intelligent::diagnose(rig.port, rig.clock, {}); },
            [](Rig& rig) { rig.write("config\r1\rscreen\r"); },
        };
        const layout::Compiled compiled = button_layout();
        for (std::size_t past = 0; past < pasts.size(); ++past) {
            for (const bool clean : {false, true}) {
                INFO("past ", past, ", clean ", clean);
                Rig rig(real_timing({"blank"}));
                pasts[past](rig);
                CHECK(rig.deploy(compiled.content, {.clean = clean}).verified);
                CHECK(rig.frame() == preview(compiled));
                rig.commands();
                rig.deploy(compiled.content);
                CHECK(rig.commands() == "report screens, hex report bitmaps");
            }
        }
    }

    TEST_CASE("a first deploy without bitmaps formats the store, and uses up no number") {
        for (const bool formatted : {false, true}) {
            Rig rig(real_timing({"blank"}));
            if (formatted)
                rig.flasher().delete_bitmaps();
            rig.deploy(without_bitmaps().content);
            CHECK(rig.flasher().upload(Bitmap({1, 1})) == BitmapNumber{0});
        }
    }

    TEST_CASE("bitmaps that were uploaded before the first screens stay, and the trial upload is put to use") {
        Rig rig(real_timing({"blank"}));
        const Bitmap own = Random(1).bitmap({3, 3});
        rig.flasher().delete_bitmaps();
        rig.flasher().upload(own);
        CHECK(!rig.deploy(button_layout().content).cleaned);
        const intelligent::BitmapReport store = rig.flasher().report_bitmaps(true);
        CHECK(store.bitmaps.size() == 4); // with two faces and their index
        CHECK(Bitmap({3, 3}, store.bitmaps.at(0).first_pixels) == own);
        CHECK(rig.frame() == preview(button_layout()));
    }

    TEST_CASE("a bitmap that outgrows the store is cut off, and its rest is read as commands") {
        Rig rig(with_free_sectors(1));
        rig.write("bitmap\r");
        rig.listen(3s);
        rig.write("64\r40\r" + repeated("F800", 64 * 40) + "\r");
        const std::string log = rig.listen(8s);
        CHECK(log.find("Ran out of external memory") < log.find("#0 has been PARTIALLY written"));
        CHECK(rig.commands().starts_with("bitmap, ?, ?"));
    }

    TEST_CASE("an upload stops as soon as it is clear that it will not fit") {
        for (const int sectors : {1, 2, 8}) {
            Rig rig(with_free_sectors(sectors));
            CHECK(error_of([&] {
                      rig.flasher().upload(Bitmap({128, 128}));
                  }) ==
                  "1: the display's bitmap store is full; bitmap number 0 is used up and not usable | empty it with "
                  "`idisp bitmap delete --yes`, or deploy with --clean");
            CHECK(rig.device.received() < 10000);
            rig.flasher().delete_bitmaps();
        }
        Rig exact(with_free_sectors(9));
        CHECK(exact.flasher().upload(Bitmap({128, 128})) == BitmapNumber{0});
    }

    TEST_CASE("on the published firmware, a pixel in the last row is stretched to column 318") {
        Rig rig(instant(intelligent::published_firmware));
        rig.write("bitmap\r2\r3\rF800F80007E0001FFFFFFFFF\rconfig\r1\rscreen\r1\rpicture\r0\r10\r318\r12\r321\r4\r"
                  "00000001\r");
        const Bitmap& frame = rig.frame();
        CHECK(std::vector{frame.at(11, 318), frame.at(10, 319), frame.at(11, 319), frame.at(318, 319)} ==
              std::vector{Rgb565{0xF800}, Rgb565{0x07E0}, Rgb565{0x001F}, Rgb565{0x001F}});
        CHECK(frame.at(319, 319) == frame.at(0, 0));
    }
}

} // namespace
} // namespace idisp::test
