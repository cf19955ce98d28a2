#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/panel/event_lines.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

const char* const two_screens = R"({"firmware": "spec", "screens": [
    {"objects": [{"type": "interactivelabel", "name": "temp", "id": 1, "x": 0, "y": 0, "chars": 5, "background": "white"},
                 {"type": "interactivelabel", "name": "load", "id": 2, "x": 0, "y": 20, "chars": 17, "background": "white"},
                 {"type": "button", "name": "start", "id": 4, "x": 0, "y": 50},
                 {"type": "screenbutton", "name": "next", "id": 3, "x": 99, "y": 50, "target": 1}]},
    {"objects": [{"type": "interactivelabel", "name": "goal", "id": 5, "x": 0, "y": 0, "background": "white"},
                 {"type": "button", "name": "stop", "id": 4, "x": 0, "y": 50}]}]})";

std::string lines_heard(const layout::SymbolTable& symbols, const std::vector<ByteView>& pieces) {
    WiredPanel wired(symbols);
    Words lines;
    for (const ByteView piece : pieces)
        for (const panel::Event& event : wired.hear(piece, {}, {}))
            lines.push_back(to_line(event));
    return join(lines, "; ");
}

std::string message(const layout::SymbolTable& symbols, const std::string& target, const std::string& text) {
    WiredPanel wired(symbols);
    wired.panel.set({target, text}, {});
    return std::string(as_text(wired.take_output({})));
}

const char* const dashboard = R"({"firmware": "2022-05", "screens": [{"background": "white", "objects": [
    {"type": "interactivelabel", "id": 0, "rows": ["a", "b", "c", "CPU load"], "x": 0, "y": 0, "chars": 5, "align": "right",
     "overflow": "cut", "background": "white", "sample": ["1", "", "333"]},
    {"type": "interactivelabel", "id": 1, "rows": ["w0", "w1", "w2", "w3"], "x": 0, "y": 50, "chars": 60, "background": "white"},
    {"type": "bar", "id": 2, "name": "level", "x": 0, "y": 100, "width": 50, "height": 16, "min": 10, "max": 20, "sample": 15}]}]})";

std::string sent_for(const char* layout, const Words& lines) {
    panel::Panel panel = panel_for(layout);
    for (const std::string& line : lines)
        panel.set(panel::parse_text_line(line), {});
    return drain(panel);
}

/// The texts that lines turn into when they come in these pieces.
std::string lines_of(std::optional<std::string> target, const std::vector<ByteView>& pieces) {
    Words seen;
    panel::TextLines lines(
        std::move(target), [&](const panel::Line& text) { seen.push_back(text.target + "=" + text.text); },
        [&](const Error&) { seen.emplace_back("refused"); });
    for (const ByteView piece : pieces)
        lines.feed(piece, {});
    lines.finish();
    return join(seen, ",");
}

/// Runs a sensor that changes twice a second for a day, with presses and screen changes. Returns the longest that a
/// text took to be shown, counted from when it was sent or, if that is later, from the end of a redraw.
Duration worst_delay_in_a_day(double speed) {
    Folder folder;
    folder.write("photo.png", Random(1).bitmap({400, 260}));
    const std::string objects = R"({"objects": [{"type": "screenbutton", "target": T, "x": 400, "y": 0, "width": 70},
        {"type": "button", "x": 400, "y": 100, "width": 70}, {"type": "picture", "x": 0, "y": 0, "image": "photo.png"},
        {"type": "interactivelabel", "id": 50, "name": "t", "x": 0, "y": 270, "chars": 79, "background": "white"}]})";
    const Words halves = split(objects, 'T');
    const layout::Compiled compiled = compile(
        R"({"firmware": "spec", "screens": [)" + join(halves, "1") + "," + join(halves, "0") + "]}", folder.path());
    Time redrawn;
    Duration worst{};
    int shown = 0;
    sim::DisplaySettings settings = at_speed(speed);
    settings.on_text = [&](ByteView text, Time time) {
        const Time sent{to_integer(trim(as_text(text))).value_or(0) * 1ms};
        worst = std::max(worst, time - std::max(sent, redrawn));
        ++shown;
    };
    Rig rig(settings);
    rig.deploy(compiled.content);
    rig.listen(5s);
    WiredPanel wired(compiled.symbols);
    wired.panel.set_rules({.keeps_order = false});
    sim::VirtualPort ext(rig.device, rig.clock, sim::Channel::ext);
    Random random(3);
    for (Time touch = rig.clock.now(); rig.clock.now() < Time(24h / thinning);) {
        const Bytes heard = ext.read(std::min({touch, wired.due(rig.clock.now()), rig.clock.now() + 500ms}));
        wired.hear(heard, {}, rig.clock.now());
        if (rig.clock.now() >= touch) {
            const bool changes_screen = random.one_in(2);
            rig.device.touch({410, changes_screen ? 10 : 110}, rig.clock.now());
            redrawn = changes_screen ? rig.device.busy_until() : redrawn;
            touch = rig.device.busy_until() +
                    (random.one_in(2) ? random.between(300, 3000) : random.between(3000, 300000)) * 1ms;
        }
        wired.panel.set({"t", std::to_string(rig.clock.now().time_since_epoch() / 1ms)}, {});
        ext.write(wired.take_output(rig.clock.now()));
    }
    CHECK(rig.device.dropped() == 0);
    CHECK(shown > 50000 / thinning);
    return worst;
}

TEST_SUITE("live") {

    TEST_CASE(
        "events come through noise, however the bytes are split, with the names of the screen once that is known") {
        const layout::SymbolTable symbols = compile(two_screens).symbols;
        const std::string wire =
            repeated("Type:0 ID:0", 99) +
            "Type:2 ID:4\n\r\r[TCH] Element type is: 2\n\r TYPE: 2\nType:2 ID:\nType:9 ID:1\nType:2 ID:99999999999\n"
            "\r0Type:5 ID:3 Value:1 \n\rType:6 ID:2 Value: 57\n\rType:2 ID:4\n\rType:2 ID:5";
        for (int seed = 0; seed < 100; ++seed)
            CHECK(lines_heard(symbols, Random(seed).pieces(as_bytes(wire))) ==
                  R"(button id=4; screen id=3 name="next" value=1; slider id=2 value=57; button id=4 name="stop")");
    }

    TEST_CASE("an event as JSON, as a line and as variables") {
        const panel::Event event{.kind = panel::EventKind::text, .text = "$(x)\x1B", .address = 128};
        CHECK(to_text(to_json(event)) == R"json({"event":"text","text":"$(x)\u001b","address":128})json");
        CHECK(to_line(event) == R"(text text="$(x)\u001b" address=0x000080)");
        CHECK(join(to_variables(event), " ") ==
              "IDISP_EVENT_EVENT=text IDISP_EVENT_TYPE=text IDISP_EVENT_TEXT=$(x)\x1B IDISP_EVENT_ADDRESS=128");
    }

    TEST_CASE("texts are padded, and refused where they would do harm") {
        const layout::SymbolTable symbols = compile(two_screens).symbols;
        CHECK(message(symbols, "temp", "9°") == "s1 9\xF8   \r");
        CHECK(message({}, "2", repeated("x", 123)).size() == 127);
        CHECK(error_of([&] { message({}, "2", repeated("x", 124)); }) ==
              "2: the text has 124 characters, and the display takes at most 123 for label 2 | shorten it, or spread "
              "it over two labels");
        CHECK(error_of([&] { message(symbols, "temp", "a\rs2 b"); }) ==
              "2: the text has a CR in it, which would end the message | remove it; LF starts a new line");
        CHECK(error_of([&] { message(symbols, "tmep", ""); }) ==
              "2: the layout has no label called \"tmep\" | did you mean \"temp\"?");
        CHECK(error_of([&] { message(symbols, "start", ""); }) ==
              "2: \"start\" is not an interactivelabel of the layout | use one of: goal, load, temp");
        CHECK(error_of([] { message({}, "temp", ""); }) ==
              "2: \"temp\" is not an id, and names come from a layout | add --layout FILE, or give the label's number");
    }

    TEST_CASE("in a day of texts and screen changes, no value is shown more than 3 s late") {
        for (const double speed : {1.0, 0.8}) {
            const double worst = to_seconds(worst_delay_in_a_day(speed));
            MESSAGE("at speed ", speed, " the longest delay was ", worst, " s");
            CHECK(worst <= 3);
        }
    }

    TEST_CASE("changed rows share a message, or as few as fit") {
        CHECK(sent_for(dashboard, {"c 3", "a 1234567", "\"CPU load\" 55"}) == "s0 #####||    3|   55;");
        CHECK(sent_for(dashboard, {"b 2"}) == "s0 |    2;");
        const std::string wide = sent_for(dashboard, {"w1 x", "w3 x", "w0 x", "w2 x"});
        CHECK(std::count(wide.begin(), wide.end(), ';') == 2);
        CHECK(std::count(wide.begin(), wide.end(), 'x') == 4);
        CHECK(error_of([] { sent_for(dashboard, {"CPU load 55"}); }) ==
              R"(2: the layout has no label called "CPU" | put a name with spaces in double quotes)");
        CHECK(contains(layout::id_header(compile(dashboard)),
                       "#define IDISP_ID_CPU_LOAD 0\n#define IDISP_ROW_CPU_LOAD 3\n#define IDISP_CHARS_CPU_LOAD "
                       "5\n#define IDISP_ALIGN_CPU_LOAD 2\n"));
    }

    TEST_CASE("a bar is blocks, from its min to its max") {
        CHECK(sent_for(dashboard, {"level 12,5 bar"}) == "s2 ██▌       |██▌       ;");
        CHECK(sent_for(dashboard, {"level 99"}) == "s2 ██████████|██████████;");
        CHECK(sent_for(dashboard, {"level \u22125"}) == "s2           |          ;");
        CHECK(error_of([] { sent_for(dashboard, {"level none"}); }) ==
              R"(2: "level" takes a number, and "none" is none | send a number, such as 57 or 0.5)");
    }

    TEST_CASE("a preview shows rows and bars as the display does") {
        sim::DisplaySettings settings;
        settings.firmware = &intelligent::published_firmware;
        Rig rig(settings);
        const layout::Compiled compiled = compile(dashboard);
        rig.deploy(compiled.content);
        for (const auto& [target, text] :
             {std::pair{"a", "99999"}, {"a", "1"}, {"c", "333"}, {"level", "20"}, {"level", "15"}})
            rig.write(message(compiled.symbols, target, text), sim::Channel::ext);
        CHECK(rig.frame() == preview(compiled));
    }

    TEST_CASE("texts as scripts print them") {
        CHECK(sent_for(two_screens, {"load \x1B[1;32m\u22125\u202F°C\x1B(B\x1B[m\t“it’s”\u00A0–…\n"}) ==
              "s2 -5 °C \"it's\" -...;");
        CHECK(contains(error_of([] { sent_for(two_screens, {"load 25\xB0"}); }), "bytes that are not UTF-8"));
    }

    TEST_CASE("lines of texts, as files and pipes have them") {
        CHECK(lines_of({}, {as_bytes("\xEF\xBB\xBF"
                                     "a  two spaces\r\n\nb\n" +
                                     repeated("x", 1100000) + "\n\"d e\" f\n\"g\nc\tlast")}) ==
              "a= two spaces,b=,refused,d e=f,refused,c=last");
        for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-8"})
            for (int seed = 0; seed < 20; ++seed)
                CHECK(lines_of({}, Random(seed).pieces(Charset(encoding).encode("\uFEFFa 25°\r\nb \U0001F600"))) ==
                      "a=25°,b=\U0001F600");
        CHECK(lines_of({}, {Charset("CP1252").encode("a 25°")}) == "a=25\uFFFD");
        CHECK(lines_of("t", {as_bytes("a\n\n"), as_bytes("\n")}) == "t=a");
        CHECK(lines_of("t", {as_bytes("\n")}) == "t=");
    }

    TEST_CASE("repeats of an event count once, and new values always") {
        panel::Debouncer debouncer(300ms);
        const auto counts = [&](int id, std::optional<int> value, Duration time) {
            return debouncer.counts({.id = id, .value = value}, Time(time));
        };
        CHECK((counts(1, {}, 0ms) && counts(2, {}, 10ms) && !counts(1, {}, 299ms) && counts(1, {}, 300ms)));
        CHECK((counts(3, 5, 1s) && !counts(3, 5, 1s) && counts(3, 6, 1s) && counts(3, 5, 1s)));
    }

    TEST_CASE("texts for the PC port are refused once its log is heard, and so are those that went before") {
        Rig rig;
        const auto session = intelligent::start_session({.port = "P", .port_is_certain = false}, {});
        const auto outcome = [&] {
            const auto error = std::get<panel::Outcome>(session->take_news().at(0)).error;
            return std::string(error ? error->what() : "sent");
        };
        const panel::Message text{.texts = {}, .bytes = to_bytes("s1 a\r")};
        session->send(text, {});
        CHECK(outcome() == "sent");
        CHECK(session->take_output() == text.bytes);
        session->receive(as_bytes(rig.listen(session->idle_at() - Time())), {});
        CHECK(outcome() == "P is the display's PC port, and texts go to its ext port");
        session->send(text, {});
        CHECK(outcome() == "P is the display's PC port, and texts go to its ext port");
        CHECK(session->take_output().empty());
    }
}

} // namespace
} // namespace idisp::test
