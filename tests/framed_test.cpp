#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/panel/fitting.hpp"
#include "idisp/protocols/common/named_targets.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/topway/dialect.hpp"
#include "idisp/protocols/topway/sim/double.hpp"
#include "idisp/protocols/winstar/dialect.hpp"
#include "idisp/protocols/winstar/double.hpp"
#include "support.hpp"

#include <deque>

namespace idisp::test {
namespace {

constexpr const char* tail = " CC 33 C3 3C ";
/// As a 32-bit value, this has the same bytes as TOPWAY's tail.
constexpr int value_like_tail = -869022916;

std::shared_ptr<const protocols::Dialect> dialect_for(bool is_winstar) {
    return is_winstar ? winstar::dialect({}) : topway::dialect({});
}

std::string frames(const protocols::Dialect& dialect, const protocols::Request& request) {
    Words lines;
    for (const Bytes& frame : dialect.encode(request))
        lines.push_back(to_hex(frame, " "));
    return join(lines, ", ");
}

/// Answers each write with the next of its replies, in hex.
class ScriptedPort final : public Port {
public:
    explicit ScriptedPort(const Words& replies = {}) : replies_(replies.begin(), replies.end()) {}

    void write(ByteView bytes) override {
        written.push_back(to_hex(bytes.first(4)));
        if (!replies_.empty()) {
            append(unread_, hex(replies_.front()));
            replies_.pop_front();
        }
    }
    Bytes read(Time deadline) override {
        if (unread_.empty())
            clock.advance_to(deadline);
        return std::exchange(unread_, {});
    }
    void discard_input() override {}
    [[nodiscard]] std::string name() const override { return "P"; }

    /// Does the request, and returns how it ended, the start of each frame sent, and the events.
    std::string perform(const protocols::Dialect& dialect, const protocols::Request& request) {
        Words events;
        const auto session = dialect.start_session({.port = name()});
        const Bytes frames = concatenated(dialect.encode(request));
        const auto note_event = [&](const panel::Event& event) { events.push_back(to_line(event)); };
        const std::string outcome = error_of([&] { perform_on(*this, clock, *session, frames, note_event); });
        return format_text("{} [{}] [{}]", outcome.substr(0, outcome.find(" |")), join(written, " "),
                           join(events, "; "));
    }

    sim::VirtualClock clock;
    Words written;

private:
    std::deque<std::string> replies_;
    Bytes unread_;
};

/// A WINSTAR reply, in hex.
std::string reply(int code, int error) {
    Bytes frame{'R', 6, low_byte(code), low_byte(error)};
    append_number(frame, modbus_crc(frame), 2, ByteOrder::little);
    return to_hex(frame);
}

/// With `quiet`, the line pauses after every piece.
Words events_of(const protocols::Dialect& dialect, const std::vector<ByteView>& pieces, bool quiet = false) {
    const auto session = dialect.start_session({});
    for (const ByteView piece : pieces) {
        session->receive(piece, {});
        if (quiet)
            session->flush();
    }
    session->flush();
    Words lines;
    for (const panel::News& news : session->take_news())
        if (const auto* event = std::get_if<panel::Event>(&news))
            lines.push_back(to_line(*event));
    return lines;
}

std::unique_ptr<sim::Device> double_for(bool is_winstar, const Words& faults = {}, bool acknowledges = true) {
    sim::LineSettings line{sim::Pace::real, Baud::standard, {}};
    for (const std::string& fault : faults)
        line.faults.push_back(sim::parse_fault(fault));
    return is_winstar ? sim::make_winstar(line, ByteOrder::little)
                      : sim::make_topway(line, Charset("CP437"), acknowledges);
}

std::string state_after(bool is_winstar, sim::Device& device, const std::vector<protocols::Request>& requests) {
    sim::VirtualClock clock;
    sim::VirtualPort port(device, clock);
    const auto session = dialect_for(is_winstar)->start_session({});
    for (const protocols::Request& request : requests)
        perform_on(port, clock, *session, concatenated(dialect_for(is_winstar)->encode(request)));
    return to_text(device.state());
}

/// Has the simulated display emit a random event, and returns the line that it should become.
std::string emit_any(sim::Device& device, bool is_winstar, Random& random) {
    const std::string n = std::to_string(random.between(0, 255));
    const std::string value = std::to_string(random.one_in(3) ? value_like_tail : random.between(-99999, 99999));
    const std::vector<std::pair<Words, std::string>> winstar_events{
        {{"page", n}, "page page=" + n},
        {{"value", n, value}, "value id=" + n + " value=" + value},
        {{"text", n, "é😀"}, "text id=" + n + " text=\"é😀\""}};
    const std::vector<std::pair<Words, std::string>> topway_events{
        {{"key", "3", n, "pressed"}, "key id=" + n + " page=3 pressed=true"},
        {{"touch", n, "9", "released"}, "touch pressed=false x=" + n + " y=9"},
        {{"value", "0x20004", value}, "value value=" + value + " address=0x020004"},
        {{"text", "0x80", "é:>"}, "text text=\"é:>\" address=0x000080"}};
    const auto& choices = is_winstar ? winstar_events : topway_events;
    const auto& [event, line] = choices.at(static_cast<std::size_t>(random.between(0, count_of(choices) - 1)));
    device.emit(event, {});
    return line;
}

TEST_SUITE("framed") {

    TEST_CASE("WINSTAR frames") {
        const auto dialect = dialect_for(true);
        CHECK(frames(*dialect, protocols::ShowPage{1}) == "53 06 20 00 E8 A1, 53 06 08 01 37 61, 53 06 20 01 29 61");
        CHECK(frames(*dialect, protocols::SetValue{"0:1", 50}) == "53 0D 03 00 00 01 00 32 00 00 00 82 C2");
        CHECK(frames(*dialect, protocols::SetText{"2:3", "Ж"}).starts_with("53 0B 05 02 00 03 00 16 04"));
        CHECK(frames(*dialect, protocols::Buzz()).starts_with("53 08 07 01 14 00"));
        CHECK(frames(*dialect, protocols::SetClock{"0:1", DateTime::parse("2026-12-21T01:02:03")})
                  .starts_with("53 11 05 00 00 01 00 1A 0C 15 01 01 02 03 00"));
        CHECK(frames(*winstar::dialect({.byte_order = ByteOrder::big}), protocols::SetValue{"1:2", -2})
                  .starts_with("53 0D 03 00 01 00 02 FF FF FF FE"));
        CHECK(error_of([&] {
                  frames(*dialect, protocols::SetText{"0:1", repeated("😀", 26)});
              }) == "2: the text has 52 UTF-16 units, and a WINSTAR display takes 50 | shorten it");
        CHECK(error_of([&] {
                  frames(*dialect, protocols::SetValue{"5", 0});
              }) == "2: \"5\" is not a WINSTAR target | write PAGE:OBJECT, such as 0:1");
    }

    TEST_CASE("TOPWAY frames") {
        const auto dialect = dialect_for(false);
        const auto body = [&](const protocols::Request& request) { return frames(*dialect, request) + " "; };
        CHECK(body(protocols::SetValue{"0x030008", -1}) ==
              "AA 48 00 03 00 08 FF FF FF FF FF FF FF FF" + std::string(tail));
        CHECK(body(protocols::SetBrightness{50}) == "AA 5F 20" + std::string(tail));
        CHECK(body(protocols::ShowPage{999}) == "AA 70 03 E7" + std::string(tail));
        CHECK(body(protocols::Buzz()) == "AA 7A 01 02 00 14 00" + std::string(tail));
        CHECK(frames(*topway::dialect({.code_page = Charset::code_page("1251")}), protocols::SetText{"128", "Ж"})
                  .starts_with("AA 42 00 00 00 80 C6 00"));
        CHECK(error_of([&] {
                  body(protocols::SetValue{"0x080001", 0});
              }) == "2: the address \"0x080001\" is not aligned to 2 bytes | did you mean 0x080000?");
        CHECK(error_of([&] {
                  body(protocols::SetValue{"0x080000", 32768});
              }) == "2: 32768 does not fit in the 16-bit variable at 0x080000 | give a number from -32768 to 32767");
        CHECK(error_of([&] {
                  body(protocols::SetText{"0x080000", ""});
              }) == "2: \"0x080000\" is not the address of a TOPWAY string | strings are at 0x000000 to 0x01FFFF");
        CHECK(error_of([&] {
                  body(protocols::Buzz{255, 200ms, 0ms, {}});
              }) == "2: with a count of 255 a TOPWAY buzzer never stops | give a --count from 1 to 254");
        CHECK(error_of([&] { body(protocols::DeviceState::config); }) ==
              "2: a TOPWAY display has no such state | it is always ready for `idisp send page`");
    }

    TEST_CASE("WINSTAR replies are matched, and only what is safe is repeated") {
        const auto dialect = dialect_for(true);
        const std::string page_event = "45 07 01 01 00 B8 EB";
        CHECK(ScriptedPort({page_event + reply(3, 1) + "52FE03" + reply(6, 0)})
                  .perform(*dialect, protocols::SetBrightness{90}) == "no error [5306065A] [page page=1]");
        CHECK(ScriptedPort({"", reply(6, 0)}).perform(*dialect, protocols::SetBrightness{90}) ==
              "no error [5306065A 5306065A] []");
        CHECK(ScriptedPort().perform(*dialect, protocols::Buzz()) ==
              "4: no reply on P within 3 s; the command is not safe to repeat, and may have been carried out "
              "[53080701] []");
        CHECK(ScriptedPort({"FFFE"}).perform(*dialect, protocols::DeviceState::display) ==
              "4: no reply on P within 3 s, only 2 bytes that did not form a reply [53062001 53062001 53062001] []");
        CHECK(ScriptedPort({reply(0x20, 0), reply(8, 7), reply(0x20, 0)}).perform(*dialect, protocols::ShowPage{9}) ==
              "1: the display refused command 0x08 with error code 7 [53062000 53060809 53062001] []");
    }

    TEST_CASE("TOPWAY writes are confirmed by reading back, which follows at once") {
        const auto dialect = dialect_for(false);
        const protocols::SetValue request{"0x080000", 5};
        CHECK(ScriptedPort({std::string("3A3E AA79 0001 02") + tail + "AA3E 0005" + tail + "3A3E"})
                  .perform(*dialect, request) == "no error [AA3D0008] [key id=2 page=1 pressed=true]");
        const std::string four = std::string("AA3E 0004") + tail;
        CHECK(ScriptedPort({four, four, four}).perform(*dialect, request) ==
              "1: the read-back differs: the display has 4 [AA3D0008 AA3D0008 AA3D0008] []");
        CHECK(ScriptedPort({"213E" + four, std::string("AA3E 0005") + tail}).perform(*dialect, request) ==
              "no error [AA3D0008 AA3D0008] []");
        CHECK(ScriptedPort({"213E"}).perform(*dialect, protocols::Buzz()) ==
              "1: the display answered with its error mark, !> [AA7A0102] []");
        CHECK(ScriptedPort({"AA77 00080000 0004" + (tail + four)}).perform(*dialect, request) ==
              "no error [AA3D0008] [value value=4 address=0x080000]");
        CHECK(ScriptedPort()
                  .perform(*dialect, protocols::SetBrightness{0})
                  .starts_with("4: no reply on P within 3 s [AA30CC33 AA30CC33 AA30CC33]"));
    }

    TEST_CASE("a graph is sent once if it is acknowledged, before or after replies, and otherwise twice") {
        const auto writes = [](const Words& replies) {
            return ScriptedPort(replies).perform(*dialect_for(false), protocols::SetGraph{"0x060000", {1, 2}});
        };
        const std::string hello = std::string("AA30 00") + tail;
        CHECK(writes({hello + "3A3E", "3A3E" + hello + "3A3E"}) == "no error [AA30CC33 AA4D0006] []");
        CHECK(writes({"3A3E" + hello, "3A3E 3A3E" + hello}) == "no error [AA30CC33 AA4D0006] []");
        CHECK(writes({hello, hello, hello}) == "no error [AA30CC33 AA4D0006 AA4D0006] []");
        CHECK(writes({hello + "3A3E", hello + "3A3E", "3A3E" + hello}) == "no error [AA30CC33 AA4D0006 AA4D0006] []");
    }

    TEST_CASE("whichever byte is lost, TOPWAY ends up with all that was sent") {
        const std::vector<protocols::Request> requests{
            protocols::SetValue{"0x080000", 5}, protocols::SetText{"0x80", "Hi"}, protocols::ShowPage{2},
            protocols::SetGraph{"0x060000", {1, -2, 3}}, protocols::SetBrightness{0}};
        for (const bool acknowledges : {true, false}) {
            const auto whole = double_for(false, {}, acknowledges);
            const std::string wanted = state_after(false, *whole, requests);
            CHECK(contains(wanted, "[1,-2,3]"));
            for (std::uint64_t byte = 1; byte <= whole->received(); ++byte) {
                INFO("byte ", byte);
                CHECK(state_after(false, *double_for(false, {format_text("drop={}", byte)}, acknowledges), requests) ==
                      wanted);
            }
        }
    }

    TEST_CASE("a WINSTAR panel follows the page that it shows, and forgets a value that the user has typed over") {
        const protocols::PlaceNames names{{"low", {dialect_for(true)->locate(protocols::PlaceKind::value, "0:4")}},
                                          {"high", {dialect_for(true)->locate(protocols::PlaceKind::value, "1:4")}}};
        panel::Panel panel(named_targets(dialect_for(true), {names}));
        for (const panel::Value& line : {panel::Value{"low", "1"}, {"high", "2"}, {"page", "1"}}) {
            panel.set({line.target, line.text}, {});
            panel.finish(panel.take({}, {}).value_or(panel::Message()), Status::done);
        }
        const panel::Event typed{.kind = panel::EventKind::value, .id = 4, .value = 75};
        CHECK(panel.hear(typed, {}).value_or(typed).name == "high");
        panel.hear(panel::Redraw{});
        CHECK(panel.hear(typed, {}) == typed);
        REQUIRE(panel.state().values.size() == 1);
        CHECK(name_for(panel.state().values[0], panel.targets()) == "value 0:4");
    }

    TEST_CASE("every request reaches its simulated display") {
        const DateTime time = DateTime::parse("2024-09-01T04:05:06");
        CHECK(
            state_after(true, *double_for(true, {"noise", "drop=3"}),
                        {protocols::ShowPage{2}, protocols::SetBrightness{40}, protocols::Buzz(),
                         protocols::SetValue{"2:1", -7}, protocols::SetText{"2:2", "é"}}) ==
            R"({"protocol":"winstar","page":2,"state":"display","brightness":40,"beeps":1,"values":{"2:1":-7},"texts":{"2:2":"é"},"buffers":{"2:2":"E900"}})");
        for (const bool acknowledges : {true, false})
            CHECK(
                state_after(false, *double_for(false, {}, acknowledges),
                            {protocols::ShowPage{2}, protocols::SetBrightness{100}, protocols::Buzz(),
                             protocols::SetValue{"0x20000", value_like_tail}, protocols::SetText{"0", "é"},
                             protocols::SetClock{{}, time}}) ==
                R"({"protocol":"topway","page":2,"backlight":63,"beeps":1,"values":{"0x020000":-869022916},"texts":{"0x000000":"é"},"graphs":{}})");
    }

    TEST_CASE("each decoder finds every event among noise and broken frames, however the bytes are split") {
        for (int seed = 0; seed < 300; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            const bool is_winstar = seed % 2 == 0;
            const auto device = double_for(is_winstar);
            Bytes wire;
            Words sent;
            for (int i = 0; i < 20; ++i) {
                const std::string line = emit_any(*device, is_winstar, random);
                Bytes frame = device->collect(sim::Channel::pc, Time(1h));
                append(wire, random.bytes(random.between(0, 6)));
                if (random.one_in(4)) // the start of a frame that announces a long one
                    append(wire, hex(is_winstar ? "45 FD 02" : "AA 77 00 00 00 00 41 00"));
                if (random.one_in(4))
                    frame.back() ^= 0x55;
                else
                    sent.push_back(line);
                append(wire, frame);
            }
            CHECK(join(events_of(*dialect_for(is_winstar), {wire}), "\n") == join(sent, "\n"));
            CHECK(events_of(*dialect_for(is_winstar), random.pieces(wire)) == sent);
            CHECK(events_of(*dialect_for(is_winstar), random.pieces(wire), true) == sent);
        }
    }

    TEST_CASE("a WINSTAR text event may have a terminator") {
        Bytes frame = hex("45 0B 02 0200 3100 0000");
        append_number(frame, modbus_crc(frame), 2, ByteOrder::little);
        CHECK(events_of(*dialect_for(true), {frame}) == Words{"text id=2 text=\"1\""});
    }
}

} // namespace
} // namespace idisp::test
