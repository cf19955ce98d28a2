#include "idisp/base/bytes.hpp"
#include "rig.hpp"

#include <deque>

namespace idisp::test {
namespace {

/// One direction of a network. It cuts bytes up and holds each piece back, but keeps their order.
class Delays {
public:
    Delays(int seed, int most_milliseconds) : random_(seed), most_(most_milliseconds) {}

    void put(ByteView bytes, Time now) {
        for (const ByteView piece : random_.pieces(bytes)) {
            const Duration delay = 1ms * (random_.one_in(3) ? random_.between(0, most_) : 0);
            pieces_.emplace_back(now + delay, to_bytes(piece));
        }
    }

    Bytes take(Time now) {
        Bytes bytes;
        for (; due() <= now; pieces_.pop_front())
            append(bytes, pieces_.front().second);
        return bytes;
    }

    [[nodiscard]] Time due() const { return pieces_.empty() ? never : pieces_.front().first; }

private:
    Random random_;
    int most_;
    std::deque<std::pair<Time, Bytes>> pieces_;
};

class UnevenPort final : public Port {
public:
    UnevenPort(Rig& rig, int seed, int most_milliseconds)
        : rig_(rig), outward_(seed, most_milliseconds), inward_(seed + 1000, most_milliseconds) {}

    void write(ByteView bytes) override { outward_.put(bytes, rig_.clock.now()); }

    Bytes read(Time deadline) override {
        for (;;) {
            rig_.port.write(outward_.take(rig_.clock.now()));
            Bytes bytes = inward_.take(rig_.clock.now());
            if (!bytes.empty() || rig_.clock.now() >= deadline)
                return bytes;
            const Bytes printed = rig_.port.read(std::min({deadline, outward_.due(), inward_.due()}));
            inward_.put(printed, rig_.clock.now());
        }
    }

    void discard_input() override { rig_.port.discard_input(); }
    [[nodiscard]] std::string name() const override { return "socket://pi:4000"; }

private:
    Rig& rig_;
    Delays outward_;
    Delays inward_;
};

/// Short and long labels. On the first screen, the second object's header runs over the end of a sector.
intelligent::Config mixed_screens(Random& random) {
    intelligent::Config config;
    for (int screen = 0; screen < 2; ++screen) {
        Words texts;
        for (int label = 0; label < 25; ++label)
            texts.push_back(repeated("x", random.between(1, random.one_in(2) ? 8 : 110)));
        config.push_back(labels(texts));
    }
    config[0][0].data.resize(static_cast<std::size_t>(4096 - 4 - 14 - random.between(0, 14)), 'y');
    return config;
}

struct Attempt {
    bool is_stored = false;
    int retries = 0;
};

Attempt configure_unevenly(int seed, Duration lag, const Words& faults = {"slow-erase=0.4"}) {
    Random random(seed);
    const intelligent::Config config = mixed_screens(random);
    Rig rig(real_timing(faults));
    UnevenPort port(rig, seed, random.between(10, 600));
    Attempt attempt;
    intelligent::Observer observer;
    observer.notice = [&](const std::string& note) { attempt.retries += contains(note, "more slowly") ? 1 : 0; };
    intelligent::Flasher flasher(port, rig.clock, {.lag = lag}, observer);
    if (error_of([&] { flasher.configure(config); }) == "no error")
        attempt.is_stored = flasher.report_screens().config == config && rig.device.dropped() == 0;
    return attempt;
}

TEST_SUITE("an uneven line") {

    TEST_CASE("screens arrive at the first attempt, even when bytes are later than the client expects") {
        for (int seed = 1; seed <= 1 + 24 / thinning; ++seed) {
            CAPTURE(seed);
            const Attempt attempt = configure_unevenly(seed, 200ms);
            CHECK(attempt.is_stored);
            CHECK(attempt.retries == 0);
        }
    }

    TEST_CASE("the pacing for a cable fails on such a line") {
        CHECK_FALSE(configure_unevenly(1, 0s).is_stored);
    }

    TEST_CASE("screens that the display refuses are sent again") {
        const Attempt attempt = configure_unevenly(1, 200ms, {"drop=22"});
        CHECK(attempt.is_stored);
        CHECK(attempt.retries == 1);
    }

    TEST_CASE("a whole deploy over an uneven line gives the picture of the preview") {
        const layout::Compiled compiled = compile(screen_of(font_label("Hello") + R"({"type": "button", "x": 20,
            "y": 100, "width": 120, "height": 60, "text": "OK"})"));
        Rig rig(real_timing({"blank"}));
        UnevenPort port(rig, 7, 150);
        intelligent::Flasher flasher(port, rig.clock, {.lag = 200ms});
        CHECK(intelligent::deploy(flasher, compiled.content, {}).verified);
        CHECK(rig.frame() == preview(compiled));
        CHECK(rig.device.dropped() == 0);
    }
}

} // namespace
} // namespace idisp::test
