#include "idisp/base/bytes.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/protocols/nextion/commands.hpp"
#include "idisp/protocols/nextion/sim/double.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

/// With a semicolon for each terminator.
std::string nextion_commands(const protocols::Request& request, const std::string& code_page = "ISO-8859-1") {
    return replaced(as_text(concatenated(nextion::encode(request, Charset(code_page)))), nextion::terminator, ";");
}

std::string nextion_events(const Bytes& bytes) {
    protocols::FrameScanner scanner([](ByteView front) { return nextion::match(front, false); });
    Words lines;
    std::vector<Bytes> frames = scanner.feed(bytes);
    for (Bytes& frame : scanner.flush())
        frames.push_back(std::move(frame));
    for (const Bytes& frame : frames)
        if (const auto event = nextion::decode_event(frame, Charset("UTF-8")))
            lines.push_back(to_line(*event));
    return join(lines, "; ");
}

TEST_SUITE("nextion frames") {
    TEST_CASE("requests become commands") {
        CHECK(nextion_commands(protocols::SetValue{"home.n0", INT32_MIN}) == "home.n0.val=-2147483648;");
        CHECK(nextion_commands(protocols::SetValue{"t0.pco", 63488}) == "t0.pco=63488;");
        CHECK(nextion_commands(protocols::SetText{"home.t0.txt", "a\"\\\r\nb"}) == R"(home.t0.txt="a\"\\\rb";)");
        CHECK(nextion_commands(protocols::SetText{"t0", "ÿÿÿÿþþþ"}) == "t0.txt=\"\xFF\xFF?\xFF\xFE\xFE?\";");
        CHECK(nextion_commands(protocols::SetGraph{"0:5:1", std::vector<std::int16_t>(121, 'x')}) ==
              "cle 5,1;addt 5,1,120;" + std::string(120, 'x') + "addt 5,1,1;x");
        CHECK(nextion_commands(protocols::SetBrightness{30}) + nextion_commands(protocols::ShowPage{2}) ==
              "dim=30;page 2;");
    }

    TEST_CASE("a place is only ever a component, so no lasting setting can be reached") {
        CHECK(nextion_commands(protocols::SetValue{"bauds", 9600}) == "bauds.val=9600;");
        for (const char* place : {"", "a b", "dims=1", "a.b.c.d", "home.", "1.x", "a\xFF\xFF\xFF"})
            CHECK(contains(error_of([&] { nextion_commands(protocols::SetValue{place, 1}); }), "not a Nextion's"));
        CHECK(contains(error_of([] { nextion_commands(protocols::SetValue{"n0", INT64_C(1) << 31}); }), "32 bits"));
        CHECK(contains(error_of([] { nextion_commands(protocols::SetText{"t0", "a\nb", 3}); }), "has 4 bytes"));
    }

    TEST_CASE("in every code page, a text is refused or is one command that stores what we expect") {
        const std::u32string characters = U"\"\\\\r\n =,ÿÿÿþþ表能功яяЪ\x01";
        Random random(1);
        int stored = 0;
        for (const char* code_page : {"ISO-8859-1", "UTF-8", "SHIFT-JIS", "BIG5", "CP1251", "KOI8-R"}) {
            const Charset charset(code_page);
            const auto device = sim::make_nextion({}, charset);
            for (int round = 0; round < 300; ++round) {
                std::string text;
                for (int left = random.between(0, 8); left > 0; --left) {
                    const auto index = static_cast<std::size_t>(random.between(0, count_of(characters) - 1));
                    if (succeeds([&] { return charset.encode(to_utf8(characters[index])); }))
                        text += to_utf8(characters[index]);
                }
                Bytes sent;
                if (!succeeds([&] { sent = nextion::encode(protocols::SetText{"t0", text}, charset).front(); }))
                    continue;
                device->receive(sim::Channel::pc, concatenated({sent, nextion::command("get t0.txt")}), {});
                const Bytes reply = device->collect(sim::Channel::pc, {});
                INFO(code_page, ": ", text);
                REQUIRE(to_hex(ByteView(reply).first(nextion::match(reply, false).length)) ==
                        to_hex(nextion::Assignment::in(sent).reply));
                ++stored;
            }
        }
        CHECK(stored > 1200);
    }

    TEST_CASE("touches and ESPHome's frames are events") {
        CHECK(nextion_events(hex("65 00 01 01 FFFFFF 68 012C 0002 00 FFFFFF")) ==
              "key id=1 page=0 pressed=true; touch pressed=false x=300 y=2");
        CHECK(nextion_events(hex("91 6830 00 FFFFFFFF FFFFFF 90 62 00 01 FFFFFF 92 612E74 00 C3A9 00 FFFFFF")) ==
              R"(value value=-1 place="h0"; value value=1 place="b"; text text="é" place="a.t")");
    }

    TEST_CASE("whatever a project prints, the next touch is heard") {
        const auto is_heard_after = [](Bytes bytes) {
            append(bytes, hex("65 00 03 00 FFFFFF"));
            return nextion_events(bytes).ends_with("key id=3 page=0 pressed=false");
        };
        for (int first = 0; first < 256; ++first)
            for (int second = 0; second < 256; second += thinning)
                REQUIRE_MESSAGE((is_heard_after({low_byte(second), low_byte(first)}) ||
                                 (second >= 0x67 && second <= 0x68 && first < 8)), // with the touch, that is a position
                                second, " ", first);
        for (const char* words : {"stop", "comok ", "hi", "#\x02T\x65", "q"})
            CHECK(is_heard_after(to_bytes(words)));
    }
}

} // namespace
} // namespace idisp::test
