#include "driver_script.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/protocols/topway/frames.hpp"
#include "idisp/protocols/winstar/frames.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

std::string sample_file(const std::string& name) {
    return std::string(as_text(os::read_file(IDISP_SOURCE_DIR "/tests/driver/" + name + ".json", 1 << 20)));
}

/// A driver for the layout that has everything.
struct LayoutScript : DriverScript {
    explicit LayoutScript(const layout::Compiled& compiled = compile(sample_file("intelligent")))
        : DriverScript(driver::for_layout(compiled.symbols, {})), symbols(compiled.symbols) {}

    void press(const std::string& name) {
        receive(as_bytes(format_text("Type:2 ID:{}\n\r", number_of(symbols.touchables(name).front()->id))));
    }

    /// The times of the messages to the named object that contain `part`.
    [[nodiscard]] std::vector<Duration> times_of(const std::vector<Step>& steps, const std::string& name,
                                                 const std::string& part = "") const {
        const std::string start = format_text("s{} ", number_of(symbols.live_symbols(name).front().id_for(part)));
        std::vector<Duration> times;
        for (const Step& step : steps)
            for (const Output& output : step.outputs)
                if (as_text(output.bytes).starts_with(start) && contains(as_text(output.bytes), part))
                    times.push_back(output.at);
        return times;
    }

    layout::SymbolTable symbols;
};

/// A driver for a file of names that has everything.
struct NamesFixture {
    explicit NamesFixture(const std::string& name) : protocol(protocols::find_protocol(name)) {
        Source source("names", as_bytes(sample_file(name)));
        settings.code_page = Charset::code_page("1251");
        dialect = protocol.dialect(settings);
        settings.names = read_names(source, name, *dialect);
    }

    [[nodiscard]] DriverScript script() const { return DriverScript(driver::for_names(protocol, settings, {})); }

    /// What `run` would write. Empty if it would leave the old value.
    [[nodiscard]] Bytes frame_for(const std::string& name, const std::string& text) const {
        for (const std::string& shown : {text, std::string()}) {
            try {
                return dialect->encode(settings.names.places.at(name).request_for({name, shown})).front();
            } catch (const Error&) { // the value is refused, so try the empty text, which means no value
            }
        }
        return {};
    }

    const protocols::ProtocolInfo& protocol;
    protocols::Settings settings;
    std::shared_ptr<const protocols::Dialect> dialect;
};

/// How many of the step's outputs start with the frame.
std::size_t count_in(const DriverScript::Step& step, const Bytes& frame) {
    const auto starts_with_frame = [&](const DriverScript::Output& output) {
        return as_text(output.bytes).starts_with(as_text(frame));
    };
    return static_cast<std::size_t>(std::count_if(step.outputs.begin(), step.outputs.end(), starts_with_frame));
}

Bytes winstar_event(const std::string& code_and_data) {
    Bytes frame = hex("4500" + code_and_data);
    frame[1] = low_byte(frame.size() + 2);
    append_number(frame, modbus_crc(frame), 2, ByteOrder::little);
    return frame;
}

TEST_SUITE("driver") {
    TEST_CASE("among busy values, a slow board keeps up, an answer goes first, and every value gets its turn") {
        LayoutScript script;
        for (int tick = 0; tick < 600; ++tick) {
            for (const char* busy : {"level", "tank", "big"})
                script.set_number(busy, tick * 7 % 100, 0);
            if (tick == 300) {
                script.press("go");
                script.wait();
                script.set_text("a", "answer");
            }
            script.wait(100ms, 20ms);
        }
        const std::vector<DriverScript::Step> steps = script.play();
        REQUIRE(!script.times_of(steps, "a", "answer").empty());
        CHECK(script.times_of(steps, "a", "answer").front() <= 30s + 1200ms);
        for (const char* busy : {"level", "tank", "big"})
            CHECK(script.times_of(steps, busy).size() >= 8);

        constexpr Duration slot_of_a_slow_board = 1160ms * 4 / 3;
        Duration taken_at{};
        for (const DriverScript::Step& step : steps) {
            for (const DriverScript::Output& output : step.outputs) {
                CHECK(taken_at <= output.at + slot_of_a_slow_board); // no more than one is waiting in the display
                taken_at = std::max(taken_at, output.at) + slot_of_a_slow_board;
            }
        }
    }

    TEST_CASE("the pace can be set, and values are repeated, since a reset cannot be heard") {
        LayoutScript script;
        script.set_interval(200ms);
        script.wait(5s, 20ms);
        script.set_text("status", "ok");
        script.set_number("level", 1, 0);
        script.wait(25s, 20ms);
        const std::vector<DriverScript::Step> steps = script.play();
        CHECK(script.times_of(steps, "status", "ok").size() == 3);
        CHECK(script.times_of(steps, "level").at(1) == 5200ms);
    }

    TEST_CASE("rows share a message as far as they fit") {
        LayoutScript script;
        script.set_interval(0s);
        script.wait();
        for (const char* row : {"c", "a", "b"})
            script.set_text(row, row);
        script.wait();
        script.set_text("b", std::string(41, 'x'));
        script.wait();
        const std::vector<DriverScript::Step> steps = script.play();
        const auto padded = [](const std::string& text) { return format_text("{:40}", text); };
        CHECK(std::string(as_text(steps[1].all_bytes())) ==
              "s2 " + padded("a") + "\n" + padded("b") + "\n" + padded("c") + "\r");
        CHECK(std::string(as_text(steps[2].all_bytes())) == "s2 \n" + std::string(39, 'x') + "\xAF\r");
    }

    TEST_CASE("noise and floods give no false events, and an entry that has lost a digit is dropped") {
        Random random(3);
        LayoutScript script;
        script.receive(random.bytes(5000));
        script.receive(
            as_bytes(repeated("Type:0 ID:0", 50) + "Type:2 ID:99999999\n\rType:6 ID:9 Value: 256\n\rType:2 ID:"));
        script.press("go");
        const std::size_t after_noise = script.wait();
        for (int key = 0; key < 20; ++key)
            script.press(key == 3 || key == 12 ? "limit.7" : "limit.0");
        script.wait();
        script.press("limit.9");
        script.press("limit.enter");
        const std::size_t after_flood = script.wait();
        for (const char* key : {"limit.7", "limit.point", "limit.5", "limit.enter"})
            script.press(key);
        script.wait();
        const std::vector<DriverScript::Step> steps = script.play();
        CHECK(steps[after_noise].events == Words{"go 0"});
        CHECK(steps[after_flood].events.empty());
        CHECK(steps.back().events == Words{"limit 7.5"});
    }

    TEST_CASE("a driver for a file of names writes the frames that run would write") {
        for (const char* protocol : {"topway", "winstar"}) {
            const NamesFixture fixture(protocol);
            DriverScript script = fixture.script();
            Random random(5);
            std::vector<std::pair<std::string, Bytes>> wanted;
            for (int round = 0; round < 600; ++round) {
                const auto& [name, place] = *std::next(fixture.settings.names.places.begin(),
                                                       random.between(0, count_of(fixture.settings.names.places) - 1));
                const Words texts{"",           "On",      "fault",    "Жар 5",  "12,5", "#10A0fF",
                                  "4294967295", "unknown", "0.000001", "1.2 kW", "1.0"};
                std::string text = texts.at(static_cast<std::size_t>(random.between(0, count_of(texts) - 1)));
                if (place.place.kind == protocols::PlaceKind::key || place.bit || name == "trend" ||
                    (name == "color" && !text.starts_with('#')))
                    continue;
                const auto [value, decimals] = random_number(random);
                if (name == "color" || random.one_in(3))
                    script.set_text(name, text);
                else
                    text = script.set_number(name, value, decimals);
                script.wait(40s); // nobody answers, so it is sent again in this time even if it has not changed
                wanted.emplace_back(format_text("{} {}", name, text), fixture.frame_for(name, text));
            }
            const std::vector<DriverScript::Step> steps = script.play();
            for (std::size_t i = 0; i < steps.size(); ++i) {
                INFO(std::string(protocol), ": ", wanted[i].first);
                CHECK((wanted[i].second.empty() || count_in(steps[i], wanted[i].second) > 0));
            }
        }
    }

    TEST_CASE("a half-typed entry is forgotten at a change of screen, and after 30 s") {
        LayoutScript script;
        const auto finish_entry = [&] {
            for (const char* key : {"limit.8", "limit.enter"})
                script.press(key);
            return script.wait();
        };
        script.press("limit.1");
        script.wait(29s);
        const std::size_t in_time = finish_entry();
        script.press("limit.1");
        script.wait(31s);
        const std::size_t too_late = finish_entry();
        script.press("limit.1");
        script.receive(as_bytes("Type:5 ID:4711 Value:1 \n\r"));
        finish_entry();
        const std::vector<DriverScript::Step> steps = script.play();
        CHECK(steps[in_time].events == Words{"limit 18"});
        CHECK(steps[too_late].events == Words{"limit 8"});
        CHECK(steps.back().events == Words{"limit 8"});
        CHECK(steps.back().unknown_touches == 1);
    }

    TEST_CASE("on a TOPWAY, a write that reads back wrongly is sent again, and an entry takes the place of a value") {
        NamesFixture fixture("topway");
        std::erase_if(fixture.settings.names.places, [](const auto& name) { return name.first != "speed"; });
        DriverScript script = fixture.script();
        const auto reply = [&](const char* digits) {
            script.receive(topway::frame(topway::Code::read_16, hex(digits)));
        };
        script.set_text("speed", "30");
        script.wait();
        reply("0031");
        const std::size_t after_wrong_reply = script.wait(200ms, 100ms);
        reply("0032");
        const std::size_t after_right_reply = script.wait(200ms, 100ms);
        script.receive(topway::frame(topway::Code::variable_entered, hex("000800060033")));
        const std::size_t after_entry = script.wait(200ms, 100ms);
        script.wait(1s, 100ms); // no reply to the probe, as during a reset

        const std::vector<DriverScript::Step> steps = script.play();
        const Bytes write = fixture.frame_for("speed", "30");
        const Bytes write_of_entry = fixture.frame_for("speed", "30.5");
        CHECK(count_in(steps[after_wrong_reply], write) == 1);
        CHECK(steps[after_right_reply].outputs.empty());
        CHECK(steps[after_entry].all_bytes() == topway::frame(topway::Code::handshake));
        CHECK(count_in(steps.back(), write) == 0);
        CHECK(count_in(steps.back(), write_of_entry) > 0);
    }

    TEST_CASE("on a TOPWAY, entries and keys give events, and those without a name are counted") {
        DriverScript script = NamesFixture("topway").script();
        script.receive(hex("AA77AA3A3E"));
        for (const char* entry : {"000800060033", "00080000FF9B", "0002000441AC0000", "00080002FFFE", "000801000001"})
            script.receive(topway::frame(topway::Code::variable_entered, hex(entry)));
        script.wait();
        for (const topway::Code code :
             {topway::Code::key_pressed, topway::Code::key_released, topway::Code::key_released})
            script.receive(topway::frame(code, hex("000301")));
        script.wait();
        const std::vector<DriverScript::Step> steps = script.play();
        CHECK(steps.front().events == Words{"speed 30.5", "temp -10.1", "flow 21.5", "mode -2"});
        CHECK(steps.back().events == Words{"save 0", "save 0"});
        CHECK(steps.back().unknown_touches == 1);
    }

    TEST_CASE("a driver undoes an entry outside its limits, and steps within them") {
        NamesFixture fixture("topway");
        std::erase_if(fixture.settings.names.places,
                      [](const auto& name) { return name.first != "goal" && name.first != "up"; });
        DriverScript script = fixture.script();
        const auto enter = [&](const std::string& digits) {
            script.receive(topway::frame(topway::Code::variable_entered, hex("00080008" + digits)));
            return script.wait(5s);
        };
        const auto press = [&] {
            for (const topway::Code code : {topway::Code::key_pressed, topway::Code::key_released})
                script.receive(topway::frame(code, hex("000302")));
            return script.wait(5s);
        };
        const std::array steps_to_check{enter("012D"), press(), enter("0124"), enter("0031"),
                                        press(),       press(), press()};
        const std::vector<DriverScript::Step> steps = script.play();
        Words events;
        for (const std::size_t step : steps_to_check)
            events.push_back(join(steps[step].events, ","));
        CHECK(events == Words{"", "", "goal 29.2", "", "goal 29.7", "goal 30", ""});
        CHECK(count_in(steps[0], fixture.dialect->encode(protocols::SetValue{"0x080008", -32768}).front()) > 0);
        CHECK(count_in(steps[3], fixture.frame_for("goal", "29.2")) > 0);
        CHECK(count_in(steps[5], fixture.frame_for("goal", "30")) > 0);
    }

    TEST_CASE("a driver joins bits, and reports those that the user changes") {
        NamesFixture fixture("topway");
        std::erase_if(fixture.settings.names.places, [](const auto& name) { return !name.second.bit; });
        DriverScript script = fixture.script();
        script.wait(5s);
        script.set_text("low", "Empty");
        script.wait(5s);
        script.set_number("hot", 0, 0); // this is still to be sent when the entry comes
        script.receive(topway::frame(topway::Code::variable_entered, hex("0008000A0204")));
        script.wait(5s);
        script.wait(600s, 10s);
        const std::vector<DriverScript::Step> steps = script.play();
        const std::array<std::int64_t, 4> words{0x200, 0x201, 0x004, 0x204};
        for (std::size_t step = 0; step < words.size(); ++step)
            CHECK(count_in(steps[step],
                           fixture.dialect->encode(protocols::SetValue{"0x08000A", words.at(step)}).front()) > 0);
        CHECK(steps[2].events == Words{"low 0"});
    }

    TEST_CASE("a value is repeated although another one keeps changing") {
        for (const char* protocol : {"topway", "winstar"}) {
            const NamesFixture fixture(protocol);
            DriverScript script = fixture.script();
            script.set_text("mode", "fault");
            script.wait(60s);
            for (int change = 0; change < 300; ++change) {
                script.set_number("temp", change, 0);
                script.wait(100ms, 100ms);
            }
            const std::vector<DriverScript::Step> steps = script.play();
            const auto has_repeat = [&](const DriverScript::Step& step) {
                return count_in(step, fixture.frame_for("mode", "fault")) > 0;
            };
            CHECK(std::any_of(steps.begin() + 150, steps.end(), has_repeat));
        }
    }

    TEST_CASE("after a flood, the start of one TOPWAY frame is not joined to the end of another") {
        DriverScript script = NamesFixture("topway").script();
        const Bytes temp = topway::frame(topway::Code::variable_entered, hex("000800000001"));
        const Bytes mode = topway::frame(topway::Code::variable_entered, hex("000800020002"));
        script.receive(Bytes(122, 0)); // the buffer is then full behind the first address
        script.receive(temp);
        script.receive(ByteView(mode).first(6));
        script.wait();
        script.receive(ByteView(mode).subspan(6));
        script.receive(mode);
        script.wait();
        CHECK(script.play().back().events == Words{"mode 2"});
    }

    TEST_CASE("a graph has the mean of each time, and gaps between") {
        const NamesFixture fixture("topway");
        DriverScript script = fixture.script();
        script.set_text("trend", "1;;-2.5");
        for (const char* value : {"10", "11.1"}) {
            script.set_text("trend", value);
            script.wait(500ms);
        }
        script.wait(4s);
        script.set_text("trend", "-7");
        script.wait(8s);
        CHECK(count_in(script.play().back(), fixture.frame_for("trend", "1;;-2.5;10.55;;-7")) > 0);
    }

    TEST_CASE("on a WINSTAR, an event belongs to the page that is shown, which is set after any silence") {
        NamesFixture fixture("winstar");
        fixture.settings.names.places["stop"] = {.place = fixture.dialect->locate(protocols::PlaceKind::key, "0:4")};
        DriverScript script = fixture.script();
        const auto touch_both = [&] {
            script.receive(winstar_event("030100D7000000"));
            script.receive(winstar_event("03040001000000"));
            return script.wait();
        };
        script.receive(hex("455245"));
        const std::size_t at_the_start = touch_both();
        script.receive(winstar_event("010100"));
        const std::size_t on_page_1 = touch_both();
        const std::size_t silence = script.wait(60s);
        touch_both();

        const std::vector<DriverScript::Step> steps = script.play();
        CHECK(steps[at_the_start].events == Words{"temp 21.5"});
        CHECK(steps[on_page_1].events == Words{"page 1", "save 1"});
        CHECK(count_in(steps[silence], fixture.dialect->encode(protocols::ShowPage{0}).at(1)) > 0);
        CHECK(steps.back().events == Words{"temp 21.5"});
    }

    TEST_CASE("names and texts stay text in a driver") {
        const auto driver_for = [](const std::string& first, const std::string& second) {
            const std::string keys =
                R"("type": "interactivelabel", "x": 0, "background": "red", "states": {"*/ ?": {"text": "\"\\ */"}})";
            return driver::for_layout(
                compile(screen_of(format_text(R"({{"name": "{1}", "y": 0, {0}}}, {{"name": "{2}", "y": 20, {0}}})",
                                              keys, first, second)))
                    .symbols,
                {});
        };
        DriverScript script(driver_for("*/ int é", "#if"));
        script.set_text("int_e", "*/ ?");
        script.wait();
        CHECK(as_text(script.play().back().all_bytes()).ends_with(" \"\\ */\r"));
        CHECK(error_of([&] { driver_for("a-b", "a_b"); }) ==
              R"(2: the names "a-b" and "a_b" would both be PANEL_A_B in C | rename one)");
    }
}

} // namespace
} // namespace idisp::test
