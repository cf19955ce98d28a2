#include "idisp/panel/saved_state.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/protocols/topway/dialect.hpp"
#include "idisp/protocols/topway/sim/double.hpp"
#include "shared_display.hpp"

namespace idisp::test {
namespace {

std::string names_file(const std::string& targets) {
    return R"({"protocol": "topway", "targets": {)" + targets + "}}";
}

std::shared_ptr<const panel::Targets> topway_targets(const std::string& targets) {
    return run::targets_for(protocols::find_protocol("topway"), {}, {.text = names_file(targets)});
}

/// "line: message" of each problem.
std::string problems_in_names(const std::string& text, const std::string& protocol = "topway") {
    Source source("names", as_bytes(text));
    error_of([&] { read_names(source, protocol, *protocols::find_protocol(protocol).dialect({})); });
    Words lines;
    for (const Diagnostic& problem : source.diagnostics())
        lines.push_back(format_text("{}: {}", problem.line, problem.message));
    return join(lines, "\n");
}

/// Takes every message that is due, and lists what each puts where in a simulated display.
std::string written_by(panel::Panel& panel, Time now = {}) {
    panel.expire(now);
    Words lines;
    while (const std::optional<panel::Message> message = panel.take({}, now)) {
        const auto device = sim::make_topway({}, Charset("CP437"), true);
        device->receive(sim::Channel::pc, message->bytes, {});
        const Json state = device->state();
        for (const char* table : {"values", "texts", "graphs"})
            for (const JsonMember& variable : *state.find(table)->as<Json::Object>())
                lines.push_back(variable.key + " " + panel::text_of(variable.value));
    }
    return join(lines, ", ");
}

/// A simulated TOPWAY, and commands on it.
class NamesBench : public SharedDisplay {
public:
    explicit NamesBench(std::vector<sim::Fault> faults = {}, bool acknowledges = true, Baud baud = Baud::standard)
        : SharedDisplay(sim::make_topway({sim::Pace::real, baud, std::move(faults)}, Charset("CP437"), acknowledges),
                        "topway") {}

    Command& run(const std::string& targets) {
        return start({.names = {.text = names_file(targets)}, .listens = true, .refresh = 0s});
    }

    void say(const Command& command, const Words& lines, Duration time = 1s) {
        for (const std::string& line : lines)
            command.client->give(panel::parse_text_line(line));
        run_for(time);
    }

    [[nodiscard]] std::string table(std::string_view key) const { return to_text(*device->state().find(key)); }
};

TEST_SUITE("names") {

    TEST_CASE("a name takes what a live object takes, and its events come back in the same terms") {
        NamesBench display;
        const Command& command = display.run(R"(
            "temp": {"value": "0x080000", "decimals": 1, "source": "home/+", "field": "t", "placeholder": -999},
            "mode": {"value": "0x080002", "states": {"off": 0, "fault": 2}},
            "title": {"text": "0x80", "format": "%.1f kW", "factor": 0.001},
            "status": {"text": "0x100", "states": {"ok": "Running", "bad": {"text": "FAULT"}}, "placeholder": "--"})");
        display.say(command, {R"(home/hall {"t": 21.46})", R"({"mode": "FAULT", "title": 7420, "status": "ok 🎉"})"});
        CHECK(display.table("values") == R"({"0x080000":215,"0x080002":2})");
        CHECK(display.table("texts") == R"({"0x000080":"7.4 kW","0x000100":"Running"})");
        display.say(command, {"temp 4000", "status error"});
        CHECK(contains(display.table("values"), "-999"));
        CHECK(contains(display.table("texts"), "--"));
        for (const Words& event :
             {Words{"value", "0x080000", "-35"}, {"value", "0x080002", "0"}, {"text", "256", "FAULT"}})
            display.device->emit(event, display.now());
        display.run_for(1s);
        CHECK(command.events == Words{"temp -3.5", "mode off", "status bad"});
    }

    TEST_CASE("a value goes stale also under a holder that has other names") {
        NamesBench display;
        display.run(R"("v": {"value": "0x080004"})");
        Command& second = display.run(R"("v": {"value": "0x080000", "stale": 10, "placeholder": -1})");
        display.say(second, {"v 5"});
        display.kill(second);
        display.run("");
        display.run_for(1s);
        display.holder()->client->end(run::Ending::soon);
        display.run_for(7s);
        CHECK(display.table("values") == R"({"0x080000":5})");
        display.run_for(2s);
        CHECK(display.table("values") == R"({"0x080000":-1})");
    }

    TEST_CASE("by default, a number that has no value gets one that no reading would be") {
        const auto after = [](const std::string& keys, const std::string& text) {
            panel::Panel panel(topway_targets(R"("v": {)" + keys + "}"));
            panel.set({"v", text}, {}, {.on_refusal = panel::OnRefusal::clears_and_warns});
            return split(written_by(panel), ' ').back();
        };
        CHECK(after(R"("value": "0x080000", "states": {"heat": 1})", "estop") == "-32768");
        CHECK(after(R"("value": "0x080000", "states": {"heat": 1})", "1.000") == "1");
        CHECK(after(R"("value": "0x030000")", "") == "-9223372036854775808");
        CHECK(after(R"("value": "0x080000", "as": "unsigned")", "70000") == "-1");
        CHECK(after(R"("value": "0x020000", "as": "float")", "unknown") == std::to_string(0x7FC00000));
        CHECK(after(R"("value": "0x080000", "as": "color")", "") == std::to_string(0x8410 - 0x10000));

        CHECK(after(R"("value": "0x080000")", "900 W") == "900");
        CHECK(after(R"("value": "0x080000")", "1.2 kW") == "-32768");
        CHECK(after(R"("value": "0x080000", "factor": 0.1)", "1,500") == "-32768");
        CHECK(after(R"("value": "0x080000", "decimals": 1, "unit": "kW")", "1.2 kW") == "12");
        CHECK(after(R"("value": "0x080000", "decimals": 1, "unit": "kW")", "900 W") == "-32768");
    }

    TEST_CASE("a number that is to be kept is not repeated once it has no value") {
        panel::Panel panel(topway_targets(R"("a": {"value": "0x080000", "stale": 9, "placeholder": "keep"},
            "b": {"value": "0x080002", "placeholder": "keep"})"));
        panel.set_rules({.refresh = 10s});
        panel.set({"a", "1"}, {});
        panel.set({"b", "2"}, {});
        CHECK(written_by(panel) == "0x080000 1, 0x080002 2");
        panel.set({"b", "nan"}, {}, {.on_refusal = panel::OnRefusal::clears_and_warns});
        CHECK(written_by(panel, Time(10s)).empty());
    }

    TEST_CASE("a graph's gaps are its placeholder") {
        const auto graph = [](const std::string& more) {
            panel::Panel panel(topway_targets(R"("g": {"graph": "0x060000", "points": 5, "every": 10)" + more + "}"));
            panel.set({"g", "1"}, Time(1s));
            panel.set({"g", "2"}, Time(2s));
            CHECK(contains(error_of([&] { panel.set({"g", "40000"}, Time(3s)); }), "does not fit"));
            panel.set({"g", "4"}, Time(25s));
            return written_by(panel, Time(25s));
        };
        CHECK(graph(R"(, "decimals": 1, "placeholder": -1)") == "0x060000 [-1,-1,15,-1,40]");
        CHECK(graph("") == "0x060000 [-32768,-32768,2,-32768,4]");
    }

    TEST_CASE("every point of a graph arrives once, whichever bytes are lost") {
        for (int seed = 0; seed < 40; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            const auto lost = static_cast<std::uint64_t>(random.between(1, 400));
            NamesBench display({{.kind = sim::FaultKind::drop, .at = lost}}, seed % 2 == 0,
                               static_cast<Baud>(seed % 3 == 0 ? 9600 : 115200));
            const Command& command =
                display.run(R"("g": {"graph": "0x060000", "points": 9}, "v": {"value": "0x080000"})");
            for (int point = 1; point <= 8; ++point)
                display.say(command, {format_text("g {}", point), format_text("v {}", point)},
                            random.between(1, 200) * 1ms);
            display.run_for(10s);
            CHECK(display.table("graphs") + display.table("values") ==
                  R"({"0x060000":[-32768,1,2,3,4,5,6,7,8]}{"0x080000":8})");
        }
    }

    TEST_CASE("values follow their names through a changed file, also from a state file") {
        const auto before = topway_targets(R"("a": {"value": "0x080000"}, "b": {"value": "0x080002"},
            "g": {"graph": "0x060000", "points": 2}, "gone": {"text": "0"})");
        const auto after = topway_targets(R"("a": {"value": "0x080002", "decimals": 1}, "b": {"value": "0x080000"},
            "g": {"graph": "0x060000", "points": 3})");
        const std::string wanted = "0x080002 15, 0x080000 7, 0x060000 [-32768,3,4]";
        panel::Panel panel(topway_targets(""));
        for (const char* line : {"a 1.5", "b 7", "g 3", "g 4", "gone x"})
            panel.set(panel::parse_text_line(line), {}, {.targets = before.get()});

        Source saved("state", as_bytes(to_saved_text(panel.state(), panel::Saving::at_the_end, {})));
        panel::Panel next(topway_targets(""));
        next.inherit(panel::read_saved_state(saved, {}), {}, after.get());
        CHECK(written_by(next) == wanted);

        panel.change_own_targets(*before, *after, {});
        CHECK(written_by(panel) == wanted);
        panel.change_own_targets(*after, *before, {});
        CHECK(contains(written_by(panel), "0 x"));
    }

    TEST_CASE("each mistake is shown on its line") {
        const auto with = [](const std::string& keys) {
            return problems_in_names(names_file("\"v\": {\n" + keys + "}"));
        };
        const std::vector<std::pair<std::string, std::string>> cases{
            {R"("value": "0x080000", "decimal": 1)", R"(2: a value has no key "decimal")"},
            {R"("value": "0x080000", "as": "float")", "2: a float needs 32 bits"},
            {R"("value": "0x020000", "as": "float", "decimals": 1)", R"(2: "decimals" has no use)"},
            {R"("value": "0x080000", "placeholder": "--")", R"(2: "--" is not a number)"},
            {R"("value": "0x080000", "decimals": 1, "placeholder": -99.9)", "2: -99.9 is not a number that"},
            {R"("value": "0x080000", "states": {"a": 70000})", R"(2: "70000" does not fit)"},
            {R"("value": "0x080000", "states": {"a": 1, "A": 2})", "2: the state name"},
            {R"("value": "0x080000", "stale": 5, "placeholder": "keep")", "2: with"},
            {R"("graph": "0x060000", "points": 2, "placeholder": "keep")", "2: a graph needs a number"},
            {R"("text": "0x80", "placeholder": "Ж")", "2: "},
            {R"("text": "0x80", "format": "%s")", "2: a format can only show a number"},
            {R"("key": "1:1", "source": "a")", R"(2: a key has no key "source")"},
            {R"("graph": "0x060000")", R"(1: a graph needs "points")"},
            {R"("graph": "0x07FFFE", "points": 2)", "2: the graph at 0x07FFFE cannot have 2 points"},
            {R"("graph": "0x060000", "points": 2}, "w": {"graph": "0x060002", "points": 1)", R"(2: "w" overlaps "v")"},
            {R"("value": "0x080000", "text": "0")", "1: a target has one of"}};
        for (const auto& [keys, problem] : cases) {
            const std::string found = with(keys);
            INFO(found);
            CHECK(found.starts_with(problem));
        }
        CHECK(with(R"("Value": 524288)").empty());
        CHECK(contains(with(R"("graph": "0x060000", "points": 9}, "w": {"graph": "0x060002", "points": 1},
                               "x": {"graph": "0x060008", "points": 1)"),
                       R"("x" overlaps "v")"));
        CHECK(contains(problems_in_names(R"({"targets": {"g": {"graph": "0:1", "points": 1}}})", "winstar"),
                       "has no graphs"));
        CHECK(split(problems_in_names(R"({"baud": 1, "codepage": "none", "targets": {}})"), '\n').size() == 2);
    }
}

} // namespace
} // namespace idisp::test
