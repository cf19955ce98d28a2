#include "idisp/image/encode.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using intelligent::BitmapNumber;

/// A port that gives the same bytes once a second, and hears nothing.
class Babbler final : public Port {
public:
    explicit Babbler(std::string text) : text_(std::move(text)) {}

    void write(ByteView /*bytes*/) override {}
    Bytes read(Time deadline) override {
        clock.advance_to(std::min(deadline, next_));
        if (clock.now() < next_)
            return {};
        next_ += 1s;
        return to_bytes(text_);
    }
    void discard_input() override {}
    [[nodiscard]] std::string name() const override { return "P"; }

    sim::VirtualClock clock;

private:
    std::string text_;
    Time next_{1s};
};

std::string answer_to(const std::string& babble) {
    Babbler port(babble);
    return error_of([&] { intelligent::Flasher(port, port.clock).report_screens(); });
}

bool stored_whole(const Rig& rig, int number, const Bitmap& bitmap) {
    const int sector = sim::store::BitmapList::read(rig.device.flash()).sectors.at(static_cast<std::size_t>(number));
    return Bitmap(bitmap.size(), sim::store::read_pixels(rig.device.flash(), sector, bitmap.pixels().size())) == bitmap;
}

intelligent::Observer stop_after(const Rig& rig, std::uint64_t bytes) {
    intelligent::Observer observer;
    observer.stop_requested = [&rig, bytes] { return rig.device.received() >= bytes; };
    return observer;
}

TEST_SUITE("client") {

    TEST_CASE("a 128x128 bitmap takes at most 1.10 times its time on the wire, in virtual time") {
        Rig rig;
        Time accepted;
        std::vector<intelligent::Progress> steps;
        intelligent::Observer observer;
        observer.progress = [&](const intelligent::Progress& progress) {
            accepted = steps.size() == 1 ? rig.clock.now() : accepted;
            steps.push_back(progress);
        };
        const Bitmap bitmap = Random(1).bitmap({128, 128});
        intelligent::Flasher flasher = rig.flasher(observer);
        intelligent::Work work;
        work.add(bitmap.size());
        flasher.expect(work);
        CHECK(flasher.upload(bitmap) == BitmapNumber{0});
        CHECK(to_seconds(rig.clock.now() - accepted) <= 1.10 * 65536 / 11520);
        CHECK(stored_whole(rig, 0, bitmap));
        CHECK(to_seconds(steps[1].left) == doctest::Approx(5.69).epsilon(0.01));
        CHECK(steps.back().fraction == doctest::Approx(1));
    }

    TEST_CASE("bitmaps of every size arrive whole, however slow the flash") {
        for (const char* erase : {"slow-erase=0.045", "slow-erase=0.4", "slow-erase=5"}) {
            Rig rig(real_timing({erase}));
            intelligent::Flasher flasher = rig.flasher();
            int number = 0;
            for (const Size size : {Size{1, 1}, {2045, 1}, {2046, 1}, {4093, 1}, {128, 128}, {300, 100}}) {
                const Bitmap bitmap = Random(number).bitmap(size);
                flasher.upload(bitmap, number % 2 == 0 ? intelligent::Room::unknown : intelligent::Room::confirmed);
                CHECK(stored_whole(rig, number++, bitmap));
            }
            CHECK(rig.device.dropped() == 0);
            CHECK(!contains(rig.commands(), "?"));
        }
    }

    TEST_CASE("configs neither overflow the ring nor lose the CR race") {
        Random random(5);
        Words mixed;
        for (int i = 0; i < 128; ++i)
            mixed.push_back(repeated("y", random.between(0, 110)));
        const std::vector<intelligent::Config> configs{intelligent::Config(5, labels(Words(128, "a"))),
                                                       {labels(Words(20, repeated("x", 70)))},
                                                       {labels(mixed), {}, labels(mixed), {}},
                                                       {labels(Words(3, repeated("z", 8184)))}};
        for (const intelligent::Config& config : configs) {
            for (const char* erase : {"slow-erase=0.045", "slow-erase=0.4"}) {
                Rig rig(real_timing({erase}));
                intelligent::Flasher flasher = rig.flasher();
                flasher.configure(config);
                CHECK(intelligent::difference(config, flasher.report_screens()).empty());
                CHECK(rig.device.dropped() == 0);
                CHECK(rig.commands() == "config, report screens");
            }
        }
    }

    TEST_CASE("a display left anywhere inside another tool's command is brought back") {
        const std::string stream =
            "bitmap\r2\r1\r12345678\r" +
            intelligent::encode(intelligent::Command{intelligent::Verb::config, {}, {labels({"ab"}), labels({"c"})}});
        for (std::size_t length = 1; length < stream.size(); ++length) {
            INFO("after ", length, " bytes");
            Rig rig;
            rig.write(stream.substr(0, length));
            rig.listen(length % 2 == 0 ? 0s : 9s);
            const Bitmap bitmap = Random(1).bitmap({3, 3});
            CHECK(stored_whole(rig, number_of(rig.flasher().upload(bitmap)), bitmap));
        }
    }

    TEST_CASE("a display that polls more slowly than estimated is only slower") {
        for (const Duration tick : {Duration(2s), Duration(4s)}) {
            sim::DisplaySettings settings = real_timing();
            settings.times.tick = tick;
            Rig rig(settings);
            rig.listen(1s);
            CHECK(rig.flasher().upload(Bitmap({1, 1})) == BitmapNumber{0});
            CHECK(contains(rig.commands(), "?") == (tick > 2s)); // past 5.2 s of silence it gets CRs, which do no harm
        }
    }

    TEST_CASE("an earlier run's replies are not taken for this run's") {
        Rig rig;
        rig.write("report bitmaps\rbitmap\r1\r1\r0000\r");
        CHECK(rig.flasher().report_bitmaps(false).bitmaps.size() == 1);
        rig.write("bitmap\r1\r1\r0000\r");
        CHECK(rig.flasher().upload(Bitmap({1, 1})) == BitmapNumber{2});
    }

    TEST_CASE("each way of getting no answer has its own message") {
        CHECK(answer_to("") == "4: no answer on P: the port is silent | check the power and that RX and TX are "
                               "crossed; the ext port is silent too, so try the display's other port");
        CHECK(answer_to("\xF8\x80\n") ==
              "4: 30 bytes came from P, but no line of an Intelligent Display: the baud rate is probably wrong | the "
              "display runs at --baud 115200; for another kind of display, give --protocol");
        CHECK(answer_to("Type:2 ID:4\n\r") == "4: P sends only touch events, so it is the display's ext port | "
                                              "give the PC port as --port, and this one as --ext-port");
        CHECK(answer_to("\r[cl] No data on uart.\n") ==
              "4: the display on P is running, but `report screens` did not reach it | check the wire to the display's "
              "RX pin, then run the command again");
    }

    TEST_CASE("a new board's blank flash") {
        Rig rig(real_timing({"blank"}));
        CHECK(error_of([&] {
                  rig.flasher().upload(Bitmap({64, 64}));
              }) == "1: the display's bitmap store is not formatted, as on a new board | format it with `idisp bitmap "
                    "delete --yes`");
        CHECK(rig.device.received() == 7);
        for (int run = 0; run < 2; ++run) // the second finds the report still running
            CHECK(error_of([&] { rig.flasher().report_bitmaps(true); })
                      .starts_with("1: the display's flash is blank, as on a new board, and its report will not end | "
                                   "reset the board"));
        rig.device.reset(rig.clock.now());
        rig.flasher().delete_bitmaps();
        CHECK(rig.flasher().upload(Bitmap({1, 1})) == BitmapNumber{0});
    }

    TEST_CASE("faults in the middle of a bitmap are noticed, and sending stops") {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"drop=20000",
             "4: the display did not get all of the bitmap's pixels; bitmap number 0 is used up and not usable"},
            {"change=9", "1: the display took a 128x128 bitmap for 138x128; bitmap number 0 is used up and not usable"},
            {"reset=20000", "1: the display restarted or gave up in the middle of the bitmap"},
            {"unplug=20000", "3: lost the port"}};
        for (const auto& [fault, message] : cases) {
            Rig rig(real_timing({fault}));
            CHECK(error_of([&] { rig.flasher().upload(Bitmap({128, 128})); }).substr(0, message.size()) == message);
            CHECK((fault.starts_with("drop") || rig.device.received() < 25000));
        }
    }

    TEST_CASE("a config stops at the display's first error") {
        Rig rig(real_timing({"change=21"})); // in the first object's type
        CHECK(error_of([&] { rig.flasher().configure({labels(Words(100, "a"))}); }) ==
              "1: the display refused the screens: \"[cl] Object type mabel not recognized.\"; the screens on the "
              "display stay damaged until they are sent again in full | check the display's wiring and run the command "
              "again; -v shows the bytes that are sent and received");
        CHECK(rig.device.received() < 200);
    }

    TEST_CASE("a stop request leaves the display at its prompt, and says what was stored") {
        const intelligent::Config before{labels({"kept"})};
        const auto interrupt = [&](std::uint64_t bytes, const std::function<void(intelligent::Flasher&)>& job) {
            Rig rig;
            rig.flasher().configure(before);
            intelligent::Flasher flasher = rig.flasher(stop_after(rig, rig.device.received() + bytes));
            std::string message = error_of([&] { job(flasher); });
            CHECK(rig.device.at_prompt());
            rig.listen(10s);
            CHECK(!contains(rig.commands(), "?"));
            CHECK((contains(message, "damaged") || rig.flasher().report_screens().config == before));
            return message;
        };
        const auto upload = [](intelligent::Flasher& flasher) { flasher.upload(Bitmap({100, 100})); };
        const auto configure = [](intelligent::Flasher& flasher) {
            flasher.configure({labels(Words(50, repeated("x", 30)))});
        };
        CHECK(interrupt(0, upload) == "130: interrupted | ");
        for (const std::uint64_t bytes : {1U, 100U, 20000U})
            CHECK(interrupt(bytes, upload) == "130: interrupted; bitmap number 0 is used up and not usable | ");
        CHECK(interrupt(1, configure) == "130: interrupted; the screens are as they were | ");
        CHECK(interrupt(500, configure) ==
              "130: interrupted; the screens on the display stay damaged until they are sent again in full | ");
    }

    TEST_CASE("replies are found behind stray characters, and not inside quotations") {
        using intelligent::classify;
        CHECK(classify("\r0[cl] No data on uart.").kind == intelligent::ReplyKind::idle);
        CHECK(classify("\r[Type  3; id   1, beg<  0: 20>, end<120:  1>, dLen 9000]").numbers ==
              std::vector{3, 1, 0, 20, 120, 1, 9000});
        CHECK(classify("[cl] Unexpected first msg. Got Bitmap #1 has been written, which is not").kind ==
              intelligent::ReplyKind::unknown_command);
        CHECK(classify("[epc] Space not found in message. (sType:2 ID:4\r)").kind == intelligent::ReplyKind::log);
    }
}

} // namespace
} // namespace idisp::test
