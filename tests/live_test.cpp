#include "idisp/base/json.hpp"
#include "idisp/families/intelligent_display.hpp"
#include "idisp/live/text_lines.hpp"
#include "idisp/live/text_queue.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

const char* const panel = R"({"firmware": "spec", "screens": [
    {"objects": [{"type": "interactivelabel", "name": "temp", "id": 1, "x": 0, "y": 0, "chars": 5, "background": "white"},
                 {"type": "interactivelabel", "name": "load", "id": 2, "x": 0, "y": 20, "background": "white"},
                 {"type": "button", "name": "start", "id": 4, "x": 0, "y": 50},
                 {"type": "screenbutton", "name": "next", "id": 3, "x": 99, "y": 50, "target": 1}]},
    {"objects": [{"type": "interactivelabel", "name": "goal", "id": 5, "x": 0, "y": 0, "background": "white"},
                 {"type": "button", "name": "stop", "id": 4, "x": 0, "y": 50}]}]})";

std::unique_ptr<live::Family> named_family() {
    return families::intelligent_display(compile(panel).layout);
}

std::string events_of(const live::Family& family, const std::vector<ByteView>& pieces) {
    Rig rig;
    Words lines;
    const auto session =
        family.connect({rig.port, rig.clock, 1s}, [&](const live::Event& event) { lines.push_back(to_line(event)); });
    for (const ByteView piece : pieces)
        session->receive(piece);
    return join(lines, "; ");
}

std::string message(const live::Family& family, const std::string& target, const std::string& text) {
    return std::string(as_text(family.encode(live::SetText{target, text}).at(0)));
}

TEST_SUITE("live") {

    TEST_CASE("events come through noise, however the bytes are split, with the current screen's names") {
        const auto family = named_family();
        const std::string wire =
            repeated("Type:0 ID:0", 99) +
            "Type:2 ID:4\n\r\r[TCH] Element type is: 2\n\r TYPE: 2\nType:2 ID:\nType:9 ID:1\nType:2 ID:99999999999\n"
            "\r0Type:5 ID:3 Value:1 \n\rType:6 ID:2 Value: 57\n\rType:2 ID:4\n\rType:2 ID:5";
        for (int seed = 0; seed < 100; ++seed)
            CHECK(
                events_of(*family, Random(seed).pieces(as_bytes(wire))) ==
                R"(button id=4 name="start"; screen id=3 name="next" value=1; slider id=2 value=57; button id=4 name="stop")");
    }

    TEST_CASE("an event as JSON, as a line and as variables") {
        const live::Event event{.kind = live::EventKind::text, .text = "$(x)\x1B", .address = 128};
        CHECK(to_text(to_json(event)) == R"json({"event":"text","text":"$(x)\u001b","address":128})json");
        CHECK(to_line(event) == R"(text text="$(x)\u001b" address=0x000080)");
        CHECK(join(to_variables(event), " ") ==
              "IDISP_EVENT_EVENT=text IDISP_EVENT_TYPE=text IDISP_EVENT_TEXT=$(x)\x1B IDISP_EVENT_ADDRESS=128");
    }

    TEST_CASE("texts are padded, and refused where they would do harm") {
        const auto family = named_family();
        CHECK(message(*family, "temp", "9°") == "s1 9\xF8   \r");
        CHECK(message(*family, "1", "a\nb") == "s1 a    \nb    \r");
        CHECK(message(*family, "load", repeated("x", 123)).size() == 127);
        CHECK(error_of([&] { message(*family, "load", repeated("x", 124)); }) ==
              "2: the text has 124 characters, and the display takes at most 123 for label 2 | shorten it, or spread "
              "it over two labels");
        CHECK(error_of([&] { message(*family, "temp", "a\rs2 b"); }) ==
              "2: the text has a CR in it, which would end the message | remove it; LF starts a new line");
        CHECK(error_of([&] { message(*family, "tmep", ""); }) ==
              "2: the layout has no label called \"tmep\" | did you mean \"temp\"?");
        CHECK(error_of([&] { message(*family, "start", ""); }) ==
              "2: \"start\" is not an interactivelabel of the layout | use one of: goal, load, temp");
        CHECK(error_of([] { message(*families::intelligent_display({}), "temp", ""); }) ==
              "2: \"temp\" is not an id, and names come from a layout | add --layout FILE, or give the label's number");
    }

    TEST_CASE("an hour of a fast sensor neither overflows the display nor lags") {
        const auto family = named_family();
        Rig rig;
        rig.deploy(compile(panel).content);
        sim::VirtualPort ext(rig.device, rig.clock, sim::Channel::ext);
        const auto session = family->connect({ext, rig.clock, 1s}, [](const live::Event&) {});
        live::TextQueue queue(*family, 1600ms);
        constexpr int readings = 36000;
        for (int i = 0; i < readings + 50; ++i) { // ten a second, and then five seconds without
            if (i < readings)
                queue.submit({i % 100 == 7 ? "load" : "temp", std::to_string(i)});
            if (const auto text = queue.take(rig.clock.now()))
                session->perform(*text);
            rig.listen(100ms);
        }
        CHECK(rig.device.dropped() == 0);
        CHECK(to_text(*rig.device.state().find("texts")) == R"({"1":"35999","2":"35907"})");
    }

    TEST_CASE("after a screen change, the texts of that screen go again") {
        const auto family = named_family();
        live::TextQueue queue(*family, 0s);
        const auto drain = [&] {
            Words sent;
            while (const auto text = queue.take({}))
                sent.push_back(text->text);
            return join(sent, " ");
        };
        for (const char* line : {"temp old", "goal g", "1 new"})
            queue.submit(live::parse_text_line(line));
        CHECK(drain() == "new g");
        queue.repeat(1);
        CHECK(drain() == "g");
        queue.repeat(std::nullopt);
        CHECK(drain() == "new g");
    }

    TEST_CASE("lines of texts, as files and pipes have them") {
        Words seen;
        live::TextLines lines(
            {}, [&](const live::SetText& text) { seen.push_back(text.target + "=" + text.text); },
            [&](const Error&) { seen.emplace_back("refused"); });
        lines.feed(as_bytes("\xEF\xBB\xBF"
                            "a  two spaces\r\n\nb\n" +
                            repeated("x", 9000) + "\nc\tlast"));
        lines.finish();
        CHECK(join(seen, ",") == "a= two spaces,b=,refused,c=last");
    }

    TEST_CASE("texts for the PC port are refused once it gives itself away") {
        const auto family = named_family();
        Rig rig;
        const auto session = family->connect({rig.port, rig.clock, 1s}, [](const live::Event&) {});
        session->receive(as_bytes(rig.listen(3s)));
        CHECK(error_of([&] {
                  session->perform(live::SetText{"1", "a"});
              }) == "2: the simulator is the display's PC port, and texts go to its ext port | name the other port "
                    "with --ext-port or IDISP_EXT_PORT");
        CHECK(rig.device.received() == 0);
    }
}

} // namespace
} // namespace idisp::test
