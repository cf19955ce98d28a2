#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/protocols/cells/cells.hpp"
#include "idisp/protocols/cells/double.hpp"
#include "idisp/protocols/cells/raw_frames.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

struct SlowDisplay {
    explicit SlowDisplay(std::vector<sim::Fault> faults = {})
        : device(sim::make_cells({sim::Pace::real, Baud::standard, std::move(faults)}, Font::built_in())) {}

    sim::VirtualClock clock;
    std::unique_ptr<sim::Device> device;
    sim::VirtualPort port{*device, clock};
    bool stop = false;
    cells::Sender sender{port, clock, byte_time(Baud::standard), 5s,
                         [this] { return stop && device->received() > 100; }};

    [[nodiscard]] std::int64_t count(const char* key) const { return *device->state().find(key)->as<std::int64_t>(); }
};

Rgba exact_color(Random& random) {
    return {widen(random.between(0, 7), 3), widen(random.between(0, 7), 3), widen(random.between(0, 3), 2), 255};
}

TEST_SUITE("cells") {

    TEST_CASE("the settings and the whole first frame, then only changes") {
        cells::Encoder encoder({{2, 1}, Point{300, 16}, Rgb565{0xF81F}, {cells::Overlay::parse("1,0,,", {2, 1})}, 0},
                               Dither::none);
        CHECK(to_hex(encoder.encode(Image({2, 1}, black))) == "FB2C0100FC100000FA1FF8000000200001002C00");
        CHECK(encoder.encode(Image({2, 1}, black)).empty());
        CHECK(to_hex(encoder.encode(Image({2, 1}, {black, {0, 255, 0, 255}}))) == "01002C1C");
        CHECK(error_of([] {
                  cells::Overlay::parse("1,0,ab", {2, 1});
              }) == "2: the text \"1,0,ab\" runs off the 2x1 grid | shorten it, or start further left");
    }

    TEST_CASE("a threshold ignores flicker, but not a slow drift") {
        cells::Encoder encoder({{1, 1}, {}, {}, {}, 10}, Dither::none);
        std::string sent;
        for (const int red : {15, 21, 14, 22, 25, 26})
            sent += encoder.encode(Image({1, 1}, Rgba{low_byte(red), 0, 0, 255})).empty() ? '.' : '#';
        CHECK(sent == "#....#");
    }

    TEST_CASE("a long random stream loses no cell against the slow simulated display") {
        Random random(1);
        SlowDisplay display;
        cells::Encoder encoder({{40, 30}, {}, {}, {}, 0}, Dither::none);
        Image frame({40, 30}, black);
        std::size_t bytes = 0;
        for (int round = 0; round < 200; ++round) {
            const int rarity = random.between(1, 6);
            frame = frame.map([&](Rgba old) { return random.one_in(rarity) ? exact_color(random) : old; });
            bytes += display.sender.send(encoder.encode(frame));
        }
        display.sender.finish();
        sim::run_until_settled(*display.device, display.clock.now());
        CHECK(display.count("pauses") > 100);
        CHECK(display.count("dropped") == 0);
        CHECK(display.count("cells") == static_cast<std::int64_t>(bytes / cells::record_size));
        int wrong = 0;
        for (int y = 0; y < 30 * 8; ++y)
            for (int x = 0; x < 40 * 8; ++x)
                wrong += display.device->frame().at(x, y) == to_rgb565(frame.at(x / 8, y / 8)) ? 0 : 1;
        CHECK(wrong == 0);
    }

    TEST_CASE("the slow simulated display does lose what ignores its FF") {
        SlowDisplay display;
        display.port.write(Bytes(8000));
        CHECK(display.port.read(never) == Bytes{0xFF});
        sim::run_until_settled(*display.device, display.clock.now());
        CHECK(display.count("dropped") > 0);
    }

    TEST_CASE("a pause that never ends times out, and a stop leaves no half record") {
        SlowDisplay restarting({sim::parse_fault("reset=1240")}); // between its FF and its FE
        CHECK(error_of([&] { restarting.sender.send(Bytes(8000)); })
                  .starts_with(
                      "4: the display on the simulator asked for a pause (FF) and did not end it (FE) within 5 s"));
        SlowDisplay stopped;
        stopped.stop = true;
        CHECK(stopped.sender.send(Bytes(8000)) == 128);
    }

    TEST_CASE("live input keeps only the newest frame, and other input keeps all") {
        for (const bool live : {true, false}) {
            os::Pipe pipe = os::make_pipe();
            os::write_all(pipe.writer.handle(), hex("010101 020202 030303 04"));
            pipe.writer = {};
            cells::RawFrames frames(pipe.reader.handle(), {1, 1}, live);
            while (live && frames.leftover() == 0)
                std::this_thread::yield();
            std::string seen;
            while (const auto frame = frames.next())
                seen += std::to_string(frame->at(0, 0).r);
            CHECK(seen == (live ? "3" : "123"));
            CHECK(frames.dropped() == (live ? 2 : 0));
            CHECK(frames.leftover() == 1);
        }
    }
}

} // namespace
} // namespace idisp::test
