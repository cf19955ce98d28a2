#include "idisp/base/bytes.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/protocols/intelligent/deploy_loop.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using intelligent::BitmapNumber;

/// A label and these bitmaps as pictures side by side, as a compiled layout.
layout::Compiled panel(const std::vector<Bitmap>& pictures, const std::string& text = "a", bool with_slider = false) {
    Words bitmaps;
    std::string objects = format_text(R"({{"type": "label", "x": 0, "y": 300, "text": "{}"}},)", text);
    if (with_slider)
        objects += R"({"type": "slider", "x": 300, "y": 200, "width": 64, "height": 30},)";
    for (const Bitmap& picture : pictures) {
        objects += format_text(R"({{"type": "picture", "x": {}, "y": {}, "bitmap": {}}},)", bitmaps.size() % 6 * 80,
                               bitmaps.size() / 6 * 50, bitmaps.size());
        bitmaps.push_back(format_text(R"({{"width": {}, "height": {}, "pixels": "{}"}})", picture.width(),
                                      picture.height(), to_hex(encode_raw(picture.pixels()))));
    }
    return compile(format_text(R"({{"bitmaps": [{}], "screens": [{{"objects": [{}]}}]}})", join(bitmaps, ","), objects),
                   "", {with_slider ? &intelligent::published_firmware : nullptr});
}

/// The same as far as a report shows.
Bitmap look_alike(Bitmap bitmap) {
    bitmap.pixels().back() = swap_bytes(bitmap.pixels().back());
    return bitmap;
}

intelligent::DeployOptions cleaning_if_needed() {
    return {.may_clean = [](const std::string&) { return true; }};
}

double polls_since(const Rig& rig, Time start) {
    return to_seconds(rig.clock.now() - start) / to_seconds(2 * sim::BoardTimes().tick);
}

/// Ends the program's run without letting it tidy up.
struct Killed {};

class CutPort final : public Port {
public:
    CutPort(Rig& rig, std::size_t bytes, Time time) : rig_(rig), left_(bytes), time_(time) {}

    void write(ByteView bytes) override {
        rig_.port.write(bytes.first(std::min(left_, bytes.size())));
        if (bytes.size() >= left_)
            throw Killed();
        left_ -= bytes.size();
    }
    Bytes read(Time deadline) override {
        if (rig_.clock.now() >= time_)
            throw Killed();
        return rig_.port.read(std::min(deadline, time_));
    }
    void discard_input() override { rig_.port.discard_input(); }
    [[nodiscard]] std::string name() const override { return "P"; }

private:
    Rig& rig_;
    std::size_t left_;
    Time time_;
};

enum class Cut : std::uint8_t { kill_at_byte, kill_at_time, interrupt, unplug, reset, drop };

/// Whether the deploy was cut short.
bool deploy_with_cut(Rig& rig, const intelligent::Content& content, Cut cut, int byte, Time time) {
    CutPort port(rig, cut == Cut::kill_at_byte ? static_cast<std::size_t>(byte) : SIZE_MAX,
                 cut == Cut::kill_at_time ? time : never);
    intelligent::Observer observer;
    observer.stop_requested = [&] { return cut == Cut::interrupt && rig.clock.now() >= time; };
    intelligent::Flasher flasher(port, rig.clock, {}, observer);
    try {
        intelligent::deploy(flasher, content, {});
        return false;
    } catch (const Killed&) {
        return true;
    } catch (const Error&) {
        CHECK((cut != Cut::interrupt || rig.device.at_prompt()));
        return true;
    }
}

void go_to_screen(Rig& rig, int screen) {
    while (rig.device.screen().current() != screen) {
        rig.device.touch({5, 5}, rig.clock.now());
        rig.listen(2s);
    }
}

TEST_SUITE("deploy") {

    TEST_CASE("a deploy that removes the current screen leaves the display usable, or says that it needs a reset") {
        for (const intelligent::Firmware& firmware : intelligent::firmwares) {
            Words dead;
            for (int count = 1; count <= 4; ++count) {
                for (int shown = count; shown < 5; ++shown) {
                    INFO(firmware.name, ": ", count, " screens, on ", shown);
                    Rig rig(instant(firmware));
                    rig.deploy(compile(ring_of_screens(5, firmware.name)).content);
                    go_to_screen(rig, shown);
                    const layout::Compiled smaller = compile(ring_of_screens(count, firmware.name));
                    const bool needs_reset = rig.deploy(smaller.content, {.clean = shown == 3}).needs_reset;
                    CHECK(needs_reset == rig.device.screen().objects().empty());
                    CHECK(!rig.deploy(smaller.content).config_sent);
                    if (needs_reset) {
                        dead.push_back(format_text("{} on {}", count, shown));
                        continue;
                    }
                    for (int step = 0; step <= 2 * count; ++step) {
                        CHECK(rig.frame() == preview(smaller, static_cast<std::size_t>((shown + step) % count)));
                        rig.device.touch({5, 5}, rig.clock.now());
                    }
                    rig.device.reset(rig.clock.now());
                    rig.deploy(smaller.content);
                    CHECK(count_of(rig.flasher().report_screens().config) == count);
                }
            }
            CHECK(join(dead, ", ") == (firmware.ignores_targets ? "2 on 4, 3 on 3, 3 on 4, 4 on 4" : ""));
        }
    }

    TEST_CASE("the event for a copy of a screen names the screen itself") {
        panel::Panel two = panel_for(ring_of_screens(2, "2022-05"));
        const int id = number_of(compile(ring_of_screens(2, "2022-05")).symbols.touchables("next").front()->id);
        const panel::Event heard{.kind = panel::EventKind::screen, .id = id, .value = 3};
        const panel::Event event = two.hear(heard, {}).value_or(heard);
        CHECK((event.value == 1 && event.screen_name == "s1"));
    }

    TEST_CASE("leftovers are deleted without the option only if nothing else would be lost") {
        const Bitmap picture = Random(1).bitmap({4, 4});
        const layout::Compiled with_slider = panel({picture}, "a", true);
        const auto outcome_after = [&](const std::function<void(Rig&)>& before) {
            Rig rig(instant(intelligent::published_firmware));
            before(rig);
            for (int bitmap = 0; bitmap < 8; ++bitmap)
                rig.flasher().upload(picture);
            return error_of([&] { rig.deploy(with_slider.content); }).substr(0, 8);
        };
        CHECK(outcome_after([](Rig&) {}) == "no error");
        CHECK(outcome_after([](Rig& rig) { rig.deploy(panel({}).content); }) == "no error");
        CHECK(outcome_after([&](Rig& rig) { rig.deploy(panel({picture}).content); }) == "1: this ");
        CHECK(outcome_after([](Rig& rig) { rig.flasher().upload(Bitmap({2, 2})); }) == "1: this ");
    }

    TEST_CASE("only what changed is sent") {
        Random random(1);
        const Bitmap a = random.bitmap({20, 20});
        const Bitmap b = random.bitmap({20, 10});
        Rig rig;
        const auto commands_for = [&](const layout::Compiled& compiled,
                                      const intelligent::DeployOptions& options = {}) {
            rig.deploy(compiled.content, options);
            CHECK((options.dry_run || rig.frame() == preview(compiled)));
            return rig.commands();
        };
        CHECK(commands_for(panel({a, b})) ==
              "report screens, bitmap, bitmap, bitmap, hex report bitmaps, config, report screens");
        CHECK(commands_for(panel({a, b})) == "report screens, hex report bitmaps");
        CHECK(commands_for(panel({b, a}, "b")) == "report screens, hex report bitmaps, config, report screens");
        CHECK(commands_for(panel({a, look_alike(b)}), {.dry_run = true}) == "report screens, hex report bitmaps");
        CHECK(commands_for(panel({a, look_alike(b)}), {.verify = false}) ==
              "report screens, hex report bitmaps, bitmap, bitmap, config");
        CHECK(commands_for(panel({a}), {.clean = true, .dry_run = true}).empty());
        CHECK(commands_for(panel({a}), {.clean = true}) ==
              "delete bitmaps, bitmap, bitmap, hex report bitmaps, config, report screens");
        CHECK(commands_for(panel({})) == "report screens, config, report screens");
    }

    TEST_CASE("deploys and reports work on boards that take from 0.7 to 2 times the counted times") {
        Random random(11);
        const layout::Compiled compiled =
            panel({random.bitmap({80, 50}), random.bitmap({80, 50}), random.bitmap({3, 3})}, repeated("long ", 15));
        for (int tenths = 7; tenths <= 20; ++tenths) {
            INFO(tenths, " tenths");
            Rig rig(at_speed(10.0 / tenths));
            rig.listen(random.between(0, 5000) * 1ms);
            CHECK(rig.deploy(compiled.content).verified);
            CHECK(rig.flasher().report_bitmaps(true).bitmaps.size() == 4);
            CHECK(rig.flasher().report_screens().gap.empty());
            CHECK(rig.frame() == preview(compiled));
            CHECK((rig.device.dropped() == 0 && !contains(rig.commands(), "?")));
        }
    }

    TEST_CASE("an index holds up to 30 bitmaps") {
        for (const auto& [count, versions] : {std::pair{1U, "2"}, {30U, "2"}, {31U, "22"}}) {
            Random random(2);
            std::vector<Bitmap> many(count);
            std::generate(many.begin(), many.end(), [&] { return random.bitmap({12, 12}); });
            Rig rig;
            CHECK(rig.deploy(panel(many).content).bitmaps_sent == count);
            std::string found;
            for (const intelligent::StoredBitmap& stored : rig.flasher().report_bitmaps(true).bitmaps)
                found += looks_like_index(stored) ? std::to_string(encode_raw(stored.first_pixels).at(3)) : "";
            CHECK(found == versions);
            many.back() = look_alike(many.back());
            CHECK(rig.deploy(panel(many).content).bitmaps_reused == count - 1);
        }
    }

    TEST_CASE("version 1 of the index is read") {
        const Bitmap flag({2, 1}, {Rgb565::white, Rgb565{0xF800}});
        const Bytes index =
            from_hex("49445801000200020000F0EA2FEA41CBCFD200010000000000000000621BC0F538E69D9C").value_or(Bytes());
        Rig rig;
        for (const Bitmap& bitmap : {flag, flag, Bitmap({18, 1}, decode_raw(index))})
            rig.flasher().upload(bitmap);
        const auto known = read_indexes(rig.flasher().report_bitmaps(true), {});
        REQUIRE(known.size() == 1);
        CHECK(vouches_for(known.at(BitmapNumber{0}), intelligent::content_hash(flag)));
    }

    TEST_CASE("an old index that an aborted upload uncovers is not believed") {
        const Bitmap a = Random(3).bitmap({20, 20});
        const layout::Compiled compiled = panel({a});
        Rig rig;
        rig.deploy(compiled.content);
        rig.flasher().delete_bitmaps();
        SUBCASE("when the bitmap in its place looks different") {
            rig.flasher().upload(Random(4).bitmap({20, 20}));
            rig.write("bitmap\r9\r9\r\r");
        }
        SUBCASE("when it looks the same, but the abort was seen") {
            rig.flasher().upload(look_alike(a));
            rig.write("bitmap\r9\r9\r");
            rig.deploy(panel({Random(5).bitmap({2, 2})}).content);
        }
        CHECK(rig.deploy(compiled.content).bitmaps_reused == 0);
        CHECK(rig.frame() == preview(compiled));
    }

    TEST_CASE("a full store and a taken number are told before anything is sent") {
        Rig rig{sim::DisplaySettings()};
        rig.deploy(panel({Bitmap({3, 3})}).content);
        rig.write(repeated("bitmap\r1\r1\r0000\r", 6));
        const intelligent::Content slider =
            compile(screen_of(R"({"type": "slider", "x": 0, "y": 0})", "2022-05")).content;
        rig.commands();
        CHECK(error_of([&] { rig.deploy(slider); }) ==
              "1: this firmware's sliders draw bitmap 7, and that number is taken; nothing was sent | deploy with "
              "--clean-if-needed, which then deletes all bitmaps first");
        CHECK(rig.commands() == "report screens, hex report bitmaps");

        rig.write(repeated("bitmap\r1\r1\r0000\r", 1015));
        rig.commands();
        CHECK(error_of([&] {
                  rig.deploy(panel({Bitmap({2, 2})}).content);
              })
                  .starts_with("1: the display's bitmap store is full: this needs 2 bitmaps in 2 sectors, and there is "
                               "room for 1 bitmap in 824 sectors; nothing was sent"));
        CHECK(rig.commands() == "report screens, hex report bitmaps");
        rig.flasher().upload(Bitmap({1, 1}));
        CHECK(error_of([&] {
                  rig.flasher().upload(Bitmap({1, 1}));
              }).starts_with("1: the display's bitmap store is full |"));
        CHECK(rig.deploy(slider, {.clean = true}).verified);
        CHECK(rig.deploy(slider).bitmaps_reused == 1);
    }

    TEST_CASE("bitmaps are deleted only when the layout cannot go on otherwise") {
        sim::DisplaySettings settings = real_timing({"blank"});
        settings.firmware = &intelligent::published_firmware;
        Rig rig(settings);
        const auto cleans = [&](int height) {
            const layout::Compiled compiled = compile(
                screen_of(format_text(R"({{"type": "slider", "x": 20, "y": 0, "height": {}}})", height), "2022-05"));
            const bool cleaned = rig.deploy(compiled.content, cleaning_if_needed()).cleaned;
            CHECK(rig.frame() == preview(compiled));
            CHECK(contains(rig.commands(), "delete") == cleaned);
            return cleaned;
        };
        CHECK(std::vector{cleans(30), cleans(30), cleans(31), cleans(31)} == std::vector{true, false, true, false});
    }

    TEST_CASE("an unchanged deploy takes two polls, and an upload starts at the first") {
        const layout::Compiled compiled = panel({Random(1).bitmap({4, 4})});
        Rig rig;
        rig.deploy(compiled.content);
        rig.listen(500ms);
        Time start = rig.clock.now();
        rig.deploy(compiled.content);
        CHECK(polls_since(rig, start) < 2.3);
        rig.listen(500ms);
        start = rig.clock.now();
        intelligent::Flasher flasher = rig.flasher();
        flasher.hurry();
        flasher.upload(Bitmap({1, 1}));
        CHECK(polls_since(rig, start) < 1.2);
    }

    TEST_CASE("whatever an earlier run left in the display, its replies are not taken for ours") {
        const Bitmap picture = Random(2).bitmap({3, 3});
        const layout::Compiled compiled = panel({picture});
        const std::string other =
            intelligent::encode(intelligent::Command{intelligent::Verb::config, {}, {labels({"other"})}});
        const std::string upload =
            intelligent::encode(intelligent::Command{intelligent::Verb::bitmap, Random(3).bitmap({3, 3}), {}});
        for (const std::string& leftovers :
             {"hex report bitmaps\rdelete bitmaps\r" + upload, "report screens\r" + other, upload + upload,
              repeated("hex report bitmaps\r", 2), repeated("report screens\r", 2)}) {
            for (std::size_t length = 1; length <= leftovers.size(); ++length) {
                INFO(leftovers.substr(0, length));
                Rig rig;
                rig.deploy(compiled.content);
                rig.write(leftovers.substr(0, length));
                if (length % 2 == 0) {
                    const layout::Compiled wanted = length % 4 == 0 ? compiled : panel({});
                    // Leftovers that are the very two commands that we send pass the check, and must then end in an
                    // error.
                    const bool same_as_ours =
                        leftovers.starts_with("report screens\rconfig") && length > 21 && length % 4 != 0;
                    CHECK((error_of([&] { rig.deploy(wanted.content); }) != "no error") == same_as_ours);
                    if (same_as_ours)
                        rig.deploy(wanted.content);
                    CHECK(rig.frame() == preview(wanted));
                } else {
                    intelligent::Flasher flasher = rig.flasher();
                    flasher.hurry();
                    const auto number = static_cast<std::size_t>(flasher.upload(picture));
                    CHECK(Bitmap({3, 3}, flasher.report_bitmaps(true).bitmaps.at(number).first_pixels) == picture);
                }
            }
        }
    }

    TEST_CASE("a deployer that keeps watch shows a change after one poll, and notices a reset") {
        using News = intelligent::Deployer::News;
        const Bitmap picture = Random(4).bitmap({4, 4});
        Rig rig;
        intelligent::Flasher flasher = rig.flasher();
        intelligent::Deployer deployer(flasher);
        const auto news_within = [&](Duration time) {
            News news = News::nothing;
            for (const Time end = rig.clock.now() + time; news == News::nothing && rig.clock.now() < end;)
                news = deployer.listen(end);
            return news;
        };
        deployer.deploy(panel({picture}).content, {});
        CHECK(news_within(30s) == News::nothing);
        rig.commands();
        deployer.deploy(panel({picture}, "new").content, {});
        CHECK(rig.commands() == "config, report screens");
        CHECK(news_within(30s) == News::nothing);
        rig.device.reset(rig.clock.now());
        CHECK(news_within(1s) == News::restarted);
        deployer.deploy(panel({picture}, "new").content, {});
        CHECK(rig.commands() == "report screens, hex report bitmaps");
    }

    TEST_CASE("a keeper waits for a display that is gone, and then deploys the latest content") {
        Rig rig;
        Words log;
        intelligent::DeployLoop::Owner owner;
        owner.connect = [&] { return std::make_shared<intelligent::Flasher>(rig.port, rig.clock); };
        owner.deployed = [&](const intelligent::DeployResult& result) {
            log.emplace_back(result.config_sent ? "sent" : "same");
        };
        owner.refused = [&](const Error& error) { log.emplace_back(error.what()); };
        owner.notice = [&](const std::string& message) { log.push_back(message); };
        intelligent::DeployLoop keeper(owner, {});
        const auto run_for = [&](Duration time) {
            for (const Time end = rig.clock.now() + time; rig.clock.now() < end;
                 rig.clock.advance_to(rig.clock.now() + 1ms))
                keeper.step(end);
        };
        keeper.want(panel({}, "first").content);
        run_for(20s);
        rig.device.reset(rig.clock.now());
        run_for(20s);
        rig.device.set_plugged(false);
        keeper.want(panel({}, "second").content);
        run_for(1s);
        rig.device.set_plugged(true);
        run_for(20s);
        REQUIRE(log.size() == 5);
        CHECK(join({log[0], log[1], log[2], log[4]}, ", ") == "sent, the display was reset, same, sent");
        CHECK(log[3].ends_with("; waiting for the display"));
        CHECK(rig.frame() == preview(panel({}, "second")));
    }

    TEST_CASE("a changed byte is never reported as success, unless it is a pixel that cannot be read back") {
        const layout::Compiled compiled = panel({Random(7).bitmap({8, 4})}, repeated("long ", 6));
        Rig clean;
        clean.deploy(compiled.content);
        int noticed = 0;
        for (std::uint64_t at = 1; at <= clean.device.received(); ++at) {
            INFO("byte ", at);
            Rig rig(real_timing({format_text("change={}", at)}));
            if (error_of([&] { rig.deploy(compiled.content); }) != "no error") {
                ++noticed;
                rig.deploy(compiled.content);
            }
            CHECK(rig.frame() == preview(compiled));
        }
        CHECK(noticed > 300);
    }

    TEST_CASE("an interrupted deploy keeps its finished bitmaps for the next") {
        Random random(8);
        const layout::Compiled compiled =
            panel({random.bitmap({20, 20}), random.bitmap({70, 70}), random.bitmap({20, 20})});
        Rig rig;
        intelligent::Observer observer;
        observer.stop_requested = [&] { return rig.device.received() > 12000; };
        intelligent::Flasher flasher = rig.flasher(observer);
        CHECK(error_of([&] { intelligent::deploy(flasher, compiled.content, {}); }) ==
              "130: interrupted; bitmap number 1 is used up and not usable; 1 of 3 bitmaps stored for the next deploy, "
              "and the screens are as they were | ");
        CHECK(rig.deploy(compiled.content).bitmaps_reused == 1);
        CHECK(rig.frame() == preview(compiled));
    }
}

/// What a display is like before a deploy that is cut.
struct Start {
    sim::Flash flash;
    int screen = 0;
    intelligent::DeployOptions next_options = {};
};

std::vector<Bitmap> pictures_to_cut() {
    Random random(9);
    return {random.bitmap({12, 12}), random.bitmap({48, 46}), random.bitmap({16, 10})};
}

void cut_everywhere(const Start& start) {
    constexpr int wanted_cuts = 1200 / std::min(thinning, 12);
    const layout::Compiled compiled = panel(pictures_to_cut(), repeated("a long label ", 5), true);
    const Bitmap right = preview(compiled);
    sim::DisplaySettings settings = real_timing();
    settings.flash = start.flash;
    settings.firmware = &intelligent::published_firmware;
    Rig whole(settings);
    go_to_screen(whole, start.screen);
    const Time begins = whole.clock.now();
    whole.deploy(compiled.content);
    const auto bytes = static_cast<int>(whole.device.received());
    const auto milliseconds = static_cast<int>((whole.clock.now() - begins) / 1ms);

    Random random(9);
    int cuts = 0;
    int recovered = 0;
    for (int point = 0; cuts < wanted_cuts && point < 2 * wanted_cuts; ++point) {
        const auto cut = static_cast<Cut>(point % 6);
        const int first_byte = random.one_in(2) ? 1 : bytes - 500; // the index and the config are short
        const int byte = random.between(first_byte, bytes);
        const Time time = begins + random.between(0, milliseconds) * 1ms;
        INFO("point ", point);
        const std::map<Cut, const char*> faults{{Cut::unplug, "unplug"}, {Cut::reset, "reset"}, {Cut::drop, "drop"}};
        settings.line.faults.clear();
        if (faults.contains(cut))
            settings.line.faults.push_back(sim::parse_fault(format_text("{}={}", faults.at(cut), byte)));
        Rig rig(settings);
        go_to_screen(rig, start.screen);
        const bool was_cut = deploy_with_cut(rig, compiled.content, cut, byte, time);
        rig.device.set_plugged(true);
        rig.listen(random.between(0, 3000) * 1ms);
        CHECK(error_of([&] { rig.deploy(compiled.content, start.next_options); }) == "no error");
        const bool is_right = rig.frame() == right;
        CHECK(is_right);
        cuts += was_cut ? 1 : 0;
        recovered += was_cut && is_right ? 1 : 0;
    }
    CHECK(recovered == wanted_cuts);
}

TEST_SUITE("cuts") {

    TEST_CASE("wherever a deploy is cut, the next one ends with the right frame") {
        // The display has an older version, on top of deleted bitmaps that look like the new ones.
        const std::vector<Bitmap> pictures = pictures_to_cut();
        Rig earlier;
        earlier.deploy(panel({pictures[0], look_alike(pictures[1]), look_alike(pictures[2])}).content);
        earlier.deploy(panel({pictures[0]}).content, {.clean = true});
        cut_everywhere({.flash = earlier.device.flash(), .next_options = cleaning_if_needed()});
    }

    TEST_CASE("also on a blank board, where the next deploy needs no option") {
        cut_everywhere({.flash = {}});
    }

    TEST_CASE("also from the last screen of a larger layout") {
        Rig earlier(instant(intelligent::published_firmware));
        earlier.deploy(compile(ring_of_screens(3, "2022-05")).content);
        cut_everywhere({.flash = earlier.device.flash(), .screen = 2, .next_options = cleaning_if_needed()});
    }
}

} // namespace
} // namespace idisp::test
