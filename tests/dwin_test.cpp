#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/protocols/dwin/dialect.hpp"
#include "named_panel.hpp"

namespace idisp::test {
namespace {

/// In hex, without the first two bytes of each frame.
std::string dwin_frames(const protocols::Request& request, const protocols::DialectSettings& settings = {}) {
    Words frames;
    const auto encode = [&] {
        for (const Bytes& frame : dwin::dialect(settings)->encode(request))
            frames.push_back(to_hex(ByteView(frame).subspan(2), " "));
    };
    const std::string error = error_of(encode);
    return frames.empty() ? error : join(frames, ", ");
}

std::string dwin_problems(const std::string& targets) {
    Source source("names", as_bytes(R"({"targets": {)" + targets + "}}"));
    succeeds([&] { return protocols::read_names(source, "dwin", *dwin::dialect({})); });
    Words messages;
    for (const Diagnostic& problem : source.diagnostics())
        messages.push_back(problem.message);
    return join(messages, "; ");
}

/// A session that writes 5 to 0x5001, and a display that is only that word.
class Crossing {
public:
    explicit Crossing(bool has_crc)
        : framing_{has_crc}, session_(dwin::dialect({.has_crc = has_crc})->start_session({})) {
        session_->perform(framing_.write(dwin::Address{0x5001}, hex("0005")), now_);
    }

    /// W: the write lands. R: the read is carried out. E: the user enters `entry`. r, e: the reply or the report is
    /// sent.
    void play(const std::string& order, std::uint8_t entry) {
        session_->advance(now_);
        session_->take_output();
        Bytes reply;
        for (const char step : order) {
            if (step == 'W' || step == 'E')
                word = step == 'W' ? 5 : entry;
            else if (step == 'R')
                reply = read_back();
            else
                hear(step == 'r' ? reply : framed({0x83, 0x50, 0x01, 1, 0, entry}));
        }
        for (int turn = 0; turn < 300; ++turn) { // from here on, the display does at once what it is told
            const std::string sent = to_hex(session_->take_output());
            if (contains(sent, "825001"))
                word = 5;
            hear(contains(sent, "835000") ? read_back() : Bytes());
        }
    }

    std::uint8_t word = 0;
    Words news;

private:
    [[nodiscard]] Bytes read_back() const { return framed({0x83, 0x50, 0x00, 2, 0, 0, 0, word}); }

    [[nodiscard]] Bytes framed(Bytes rest) const {
        if (framing_.has_crc)
            append_number(rest, modbus_crc(rest), 2, ByteOrder::little);
        return concatenated({{0x5A, 0xA5, low_byte(rest.size())}, rest});
    }

    void hear(const Bytes& frame) {
        session_->receive(frame, now_ += 20ms);
        session_->advance(now_);
        for (const panel::News& one : session_->take_news()) {
            if (const auto* event = std::get_if<panel::Event>(&one))
                news.push_back(value_of(*event).value_or(""));
            else if (const auto* outcome = std::get_if<panel::Outcome>(&one))
                news.emplace_back(outcome->error ? "failed" : "done");
        }
    }

    dwin::Framing framing_;
    std::unique_ptr<protocols::FramedSession> session_;
    Time now_{1s};
};

const std::string dwin_names = R"("total": {"value": "0x5002", "bits": 32}, "flow": {"value": "0x5004", "as": "float"},
    "title": {"text": "0x5010", "chars": 4}, "next": {"value": "0x5012"}, "trend": {"graph": "1", "points": 120},
    "save": {"key": "0x5100=1"}, "stop": {"key": "0x5100=2"})";

TEST_SUITE("dwin") {
    TEST_CASE("requests become the frames of the vendor's guide") {
        CHECK(dwin_frames(protocols::SetValue{"0x1000", 1234}) == "05 82 10 00 04 D2");
        CHECK(dwin_frames(protocols::SetValue{"0x1000", 0x3132}, {.has_crc = true}) == "07 82 10 00 31 32 CC 9B");
        CHECK(dwin_frames(protocols::SetValue{"0x5000:32", -2}) == "07 82 50 00 FF FF FF FE");
        CHECK(dwin_frames(protocols::SetBrightness{30}) == "04 82 00 82 1E");
        CHECK(dwin_frames(protocols::Buzz()) == "05 82 00 A0 00 19");
        CHECK(dwin_frames(protocols::SetGraph{"1", {25}}) == "05 82 03 03 00 00, 0B 82 03 10 5A A5 01 00 01 01 00 19");
    }

    TEST_CASE("a text stays within its room, with its end mark") {
        const auto text = [](const char* words, const char* code_page = "ASCII") {
            return dwin_frames(protocols::SetText{"0x5010", words, 4}, {.code_page = Charset(code_page)}).substr(12);
        };
        CHECK(text("") + ", " + text("Hi") + ", " + text("Hi!") + ", " + text("Hi!!") ==
              "FF FF, 48 69 FF FF, 48 69 21 20, 48 69 21 21");
        CHECK(text("я", "CP1251") + ", " + text("Ж", "UTF-16BE") == "FF 20 FF FF, 04 16 FF FF");
        CHECK(contains(text("Hello"), "has 5 bytes"));
        CHECK(contains(text("яя", "CP1251"), "would end it"));
    }

    TEST_CASE("no request writes to the system's addresses") {
        for (int address = 0; address < 0x1000; ++address) {
            const std::string spelt = format_text("0x{:X}", address);
            REQUIRE(dwin_frames(protocols::SetValue{spelt, 1}).starts_with("2: "));
            REQUIRE(dwin_frames(protocols::SetText{spelt, "a"}).starts_with("2: "));
        }
        CHECK(contains(dwin_frames(protocols::SetValue{"0xFFFF:32", 1}), "past the end"));
        CHECK(contains(dwin_frames(protocols::SetText{"0xFFFF", "a"}), "past the end"));
        CHECK(contains(dwin_frames(protocols::SetValue{"5000", 1}), "did you mean 0x5000?"));
    }

    TEST_CASE("names that overlap each other or a curve's memory are refused") {
        CHECK(dwin_problems(dwin_names).empty());
        const auto with = [](const std::string& keys) {
            return dwin_problems(dwin_names + R"(, "x": {)" + keys + "}");
        };
        CHECK(with(R"("value": "0x5003")") == R"("x" overlaps "total")");
        CHECK(with(R"("value": "0x5011")") == R"("x" overlaps "title")");
        CHECK(with(R"("text": "0x500F", "chars": 3)") == R"("title" overlaps "x")");
        CHECK(with(R"("value": "0x1FFF")") + with(R"("value": "0x17FF")") == R"("x" overlaps "trend")");
        CHECK(with(R"("value": "0x5100")") == R"("x" overlaps "save")");
        CHECK(contains(with(R"("text": "0x6000")"), R"(a text needs "chars")"));
        CHECK(with(R"("value": "0x6000", "id": 1)") == R"("id" has no use on this display)");
    }

    TEST_CASE("in every order of an entry and a read-back, the entry counts once and is not written over") {
        std::string order = "ERWer";
        int orders = 0;
        do {
            const auto is_before = [&](char first, char second) { return order.find(first) < order.find(second); };
            if (!is_before('W', 'R') || !is_before('R', 'r') || !is_before('E', 'e'))
                continue;
            ++orders;
            for (const bool has_crc : {false, true}) {
                for (const std::uint8_t entry : Bytes{5, 9, 0x5A}) {
                    INFO(order, ", entry ", int{entry}, ", CRC ", has_crc);
                    Crossing crossing(has_crc);
                    crossing.play(order, entry);
                    std::sort(crossing.news.begin(), crossing.news.end());
                    CHECK(join(crossing.news, " ") == std::to_string(entry) + " done");
                    CHECK(crossing.word == (is_before('E', 'W') ? 5 : entry)); // the panel then sends it again
                }
            }
        } while (std::next_permutation(order.begin(), order.end()));
        CHECK(orders == 10);
    }

    TEST_CASE("entries have their names' kinds, and a report that has lost a byte is none") {
        NamedPanel panel("dwin", dwin_names);
        const Command& monitor = panel.start_monitor();
        panel.touch("total", "-70000");
        panel.touch("flow", "21.5");
        panel.touch("title", "abc");
        panel.touch("stop", std::nullopt);
        panel.emit("value 0x5100 3");
        panel.touch("next", "90", 1s);
        CHECK(join(monitor.events, "; ") == "total -70000; flow 21.5; title abc; stop; 0x5100 3; next 90");

        const auto session = dwin::dialect({})->start_session({});
        session->receive(hex("5AA5 06 83 5012 01 00  5AA5 06 83 5013 01 0007"), {});
        const std::vector<panel::News> news = session->take_news();
        REQUIRE(news.size() == 2);
        CHECK(std::holds_alternative<panel::Gap>(news[0]));
        CHECK(std::get<panel::Event>(news[1]).place == "0x5013");
    }

    TEST_CASE("a change of page is noticed, and so are lost values without any silence") {
        NamedPanel panel("dwin", dwin_names);
        const Command& run = panel.start_run();
        run.client->give({"total", "70000"});
        panel.emit("page 3", 1s);
        CHECK(run.events == Words{"page 3"});
        panel.device->receive(sim::Channel::pc, dwin::Framing().write(dwin::Address{0x5002}, Bytes(34, 0)),
                              panel.now());
        panel.run_for(1300ms);
        CHECK(panel.reads("total") + " " + panel.reads("next") == "70000 -32768");
    }

    TEST_CASE("a curve comes whole, whichever byte is lost") {
        const std::string shown = R"({"1":[1,65535,)" + repeated("40000,", 117) + "2]}";
        for (int lost = 1; lost < 310; lost += 2 * thinning) {
            INFO("byte ", lost);
            NamedPanel panel("dwin", dwin_names, {format_text("drop={}", lost)});
            panel.send({"trend", ";1;;" + repeated("40000;", 117) + "2"});
            panel.run_for(6s);
            REQUIRE(to_text(panel.device->state()["graphs"]) == shown);
        }
    }
}

} // namespace
} // namespace idisp::test
