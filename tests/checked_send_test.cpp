// What is asked of a board before something is sent, and what is read back afterwards.
#include "idisp/layout/compile.hpp"
#include "idisp/protocols/intelligent/upload.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

const char* const red_with_slider = R"({"screens": [{"objects": [
    {"type": "rectangle", "x": 0, "y": 0, "width": 9, "height": 9, "color": "red"},
    {"type": "button", "x": 0, "y": 100, "text": "A"}, {"type": "slider", "x": 20, "y": 200}]}]})";

sim::DisplaySettings board_with(const intelligent::Firmware& firmware, const Words& faults = {}) {
    sim::DisplaySettings settings = real_timing(faults);
    settings.firmware = &firmware;
    return settings;
}

/// The numbers that they got, and how it ended.
std::string upload(Rig& rig, const std::vector<Bitmap>& bitmaps) {
    std::string numbers;
    intelligent::Flasher client = rig.flasher();
    const auto note = [&](intelligent::BitmapNumber number) { numbers += format_text("{} ", number_of(number)); };
    const std::string outcome = error_of([&] { upload_all(client, bitmaps, true, note); });
    return numbers + outcome.substr(0, outcome.find(" |"));
}

TEST_SUITE("checked sends") {
    TEST_CASE("a deploy that asks the board shows the same on either firmware, also on a new board and with --clean") {
        const layout::Compiled documented = compile(red_with_slider);
        const layout::Compiled published = compile(red_with_slider, "", {&intelligent::published_firmware});
        const auto content_for = [&](const intelligent::Firmware& firmware) -> const intelligent::Content& {
            return (&firmware == published.firmware ? published : documented).content;
        };
        for (const layout::Compiled* right : {&documented, &published}) {
            for (const bool clean : {false, true}) {
                Rig rig(board_with(*right->firmware, {"blank"}));
                CHECK(rig.deploy(documented.content, {.clean = clean, .content_for = content_for}).verified);
                CHECK(rig.frame() == preview(documented));
                CHECK(!rig.deploy(right->content).config_sent);
            }
        }
    }

    TEST_CASE("a stream's content is deployed beside other bitmaps, and its slider's keeps its number") {
        const layout::Compiled compiled = compile(red_with_slider, "", {&intelligent::published_firmware});
        const auto stored = layout::Stored::after(to_stream(compiled.content, {}, true));
        const intelligent::Content content = to_content(stored.config, stored.bitmaps, *compiled.firmware);
        CHECK(content.bitmaps.size() == compiled.content.bitmaps.size());
        Rig rig(instant(*compiled.firmware));
        upload(rig, {Random(1).bitmap({9, 9})});
        CHECK(rig.deploy(content).verified);
        CHECK(rig.frame() == preview(compiled));
        CHECK(!rig.deploy(compiled.content, {.dry_run = true}).config_sent);
    }

    TEST_CASE("an upload that does not fit sends nothing, or only its first bitmap if the store cannot be asked") {
        const Bitmap large = Random(2).bitmap({128, 128});
        const std::vector<Bitmap> all_but_11_sectors(204, Bitmap({128, 128}, Rgb565::black));
        const std::string full = "1: the display's bitmap store is full: this needs ";
        Rig rig(instant(intelligent::published_firmware));
        upload(rig, all_but_11_sectors);
        rig.commands();
        CHECK(upload(rig, {large, large}).starts_with(full + "2 bitmaps in 18 sectors"));
        CHECK(rig.commands() == "report screens, report bitmaps");
        rig.deploy(compile(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": "No bitmaps"})")).content);
        CHECK(upload(rig, {large, large}).starts_with("204 " + full + "1 bitmap in 9 sectors"));
        CHECK(upload(rig, {Random(3).bitmap({9, 9})}) == "205 no error");
    }

    TEST_CASE("the check for room takes no reply to an earlier run for its own") {
        const std::vector<Bitmap> two{Random(5).bitmap({3, 3}), Random(6).bitmap({3, 3})};
        for (const char* leftovers : {"report screens\r", "report bitmaps\r", "report screens\rdelete bitmaps\r"}) {
            for (const bool screens_have_no_bitmaps : {false, true}) {
                INFO(leftovers);
                Rig rig;
                if (screens_have_no_bitmaps)
                    rig.deploy(compile(screen_of(R"({"type": "label", "x": 0, "y": 0, "text": "A"})")).content);
                rig.write(leftovers);
                CHECK(upload(rig, two) == "0 1 no error");
            }
        }
    }

    TEST_CASE("an upload is read back") {
        Rig rig(real_timing({"change=40"}));
        CHECK(upload(rig, {Random(4).bitmap({9, 9})}) == "0 1: the read-back differs: bitmap 0 is not as it was sent");
    }

    TEST_CASE("the time that is foreseen for a photograph holds, also over a panel") {
        const os::Path folder = IDISP_SOURCE_DIR "/examples/thermostat";
        Source source = layout::open_layout(folder + "/layout.json");
        const layout::Compiled panel = layout::compile(source, folder);
        const layout::Compiled photo = layout::single_picture(Random(5).bitmap({480, 320}), Rgb565::black, nullptr);
        for (const bool has_panel : {false, true}) {
            Rig rig(board_with(*panel.firmware));
            if (has_panel)
                rig.deploy(panel.content);
            const Time start = rig.clock.now();
            Duration foreseen{};
            rig.deploy(photo.content, {.foresee = [&](Duration time) { foreseen = time; }});
            CHECK(to_seconds(foreseen) == doctest::Approx(to_seconds(rig.clock.now() - start)).epsilon(0.05));
        }
    }
}

} // namespace
} // namespace idisp::test
