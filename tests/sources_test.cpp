#include "idisp/panel/topic.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"
#include "object_bench.hpp"

namespace idisp::test {
namespace {

/// A label in a line of its own, with a comma behind it.
std::string value_label(const std::string& name, int line, const std::string& keys = R"("scale": 1)") {
    return format_text(
        R"({{"type": "interactivelabel", "name": "{}", "x": 0, "y": {}, "chars": 20, "placeholder": "--", {}}},)", name,
        20 * line, keys);
}

TEST_SUITE("sources") {

    TEST_CASE("wildcards match as they do in a broker") {
        for (const char* filter : {"a/b", "a/+", "+/+", "a/#", "a/b/#", "#", "+/b/#"})
            CHECK(panel::matches(filter, "a/b"));
        for (const char* filter : {"a", "+", "a/b/+", "a/b/", "/a/b", "a/b+", "a/bc", "A/b", "a/c/#"})
            CHECK(!panel::matches(filter, "a/b"));
        CHECK((panel::matches("a/+", "a/") && panel::matches("$SYS/#", "$SYS/x") && !panel::matches("#", "$SYS/x")));
    }

    TEST_CASE("every topic of a source matches just one subscription") {
        Random random(1);
        const auto random_filter = [&](const Words& levels) {
            Words chosen;
            for (int left = random.between(1, 3); left > 0 && (chosen.empty() || chosen.back() != "#"); --left)
                chosen.push_back(levels.at(static_cast<std::size_t>(random.between(0, count_of(levels) - 1))));
            return join(chosen, "/");
        };
        for (int round = 0; round < 300; ++round) {
            std::set<std::string> sources;
            for (int left = random.between(1, 5); left > 0; --left)
                sources.insert((random.one_in(6) ? "$share/g/" : "") + random_filter({"a", "b", "c", "$s", "+", "#"}));
            const Words filters = panel::without_overlaps({sources.begin(), sources.end()});
            for (int left = 30; left > 0; --left) {
                const std::string topic = random_filter({"a", "b", "c", "$s"});
                const auto has_it = [&](const std::string& one) {
                    return panel::matches(panel::without_share(one), topic);
                };
                INFO(topic, " in ", join(filters, " "));
                const auto copies = std::count_if(filters.begin(), filters.end(), has_it);
                REQUIRE((copies == 1 || (copies == 0 && std::none_of(sources.begin(), sources.end(), has_it))));
            }
        }
        CHECK(panel::without_overlaps({"m/#", "m/+/#", "a/+/c", "a/b/+", "x/y", "$share/g/z"}) ==
              Words{"m/#", "a/+/+", "$share/g/z", "x/y"});
    }

    TEST_CASE("a shared subscription's messages have its topic") {
        ObjectBench bench(value_label("v", 0, R"("source": "$share/panels/home/+")"));
        bench.give({"home/hall", "21", panel::Line::Kind::message});
        CHECK(bench.reads("v") == "21");
    }

    TEST_CASE("in a line, the longest source that fits is the target") {
        ObjectBench bench(value_label("door", 0, R"("source": "home/Door")") +
                          value_label("bell", 1, R"("source": "home/Door bell")") +
                          value_label("temp", 2, R"("source": "z/+/temp")") +
                          value_label("any", 3, R"("source": "news/#")"));
        bench.send({"home/Door bells ring", "home/Door bell loud", "z/Boiler Room/temp 17 C", "news/a/b two words"});
        CHECK(bench.reads_all({"door", "bell", "temp", "any"}) == "bells ring|loud|17 C|two words");
        bench.send({R"("home/Door" bell)", "home/Door bell"});
        CHECK(bench.reads_all({"door", "bell"}) == "bell|--");
        CHECK(contains(error_of([&] { bench.send({R"(z/x {"a/temp 3": 1})"}); }), R"(no label called "z/x")"));
    }

    TEST_CASE("a topic sets only sources, and a name in a line wins over a wildcard") {
        ObjectBench bench(value_label("v", 0) + value_label("all", 1, R"("source": "#")"));
        bench.send({"v 1"});
        CHECK(bench.reads_all({"v", "all"}) == "1|--");
        bench.give({"v", R"("K\u00fcche")", panel::Line::Kind::message});
        CHECK(bench.reads_all({"v", "all"}) == "1|Küche");
    }

    TEST_CASE("a message costs only the fields that it spoils, and leaves those that it lacks") {
        ObjectBench bench(
            R"({"type": "interactivelabel", "rows": ["t", "h"], "x": 0, "y": 0, "chars": 5, "placeholder": "--",
            "source": "hall", "field": ["t", "air.h.1"]},
            {"type": "bar", "x": 0, "y": 70, "width": 50, "height": 8, "source": "hall", "field": "t"})");
        const auto after = [&](const std::string& payload) {
            bench.send({R"(hall {"t": 50, "air": {"h": [1, 2]}})", "hall " + payload});
            return bench.reads_all({"t", "h", "hall.t"});
        };
        for (const char* nan : {"nan", "-NaN", "Infinity", "nan(ind)", "-1.#IND", "null", R"("inf")"})
            CHECK(after(format_text(R"({{"t": {}, "air": {{"h": [nan, "\"nan"]}}}})", nan)) == "--|\"nan|0");
        for (const char* none : {"(null)", "", "unavailable", R"("unknown")"})
            CHECK(after(none) == "--|--|0");
        CHECK(bench.warnings.empty());
        CHECK(after(R"({"t": "warm"})") == "warm|2|0");
        CHECK(bench.warnings.size() == 2);
        CHECK(after(R"({"t": 4)") == "--|--|0");
    }

    TEST_CASE("only JSON with the wanted members counts") {
        ObjectBench bench(
            R"({"type": "interactivelabel", "rows": ["a", "b"], "x": 0, "y": 0, "chars": 5, "placeholder": "--",
            "source": "out", "field": "n", "where": [{"idx": 1}, {"idx": 2, "is.ok": true}]})");
        bench.send({R"(out {"idx": "1", "n": 21})", R"(out {"idx": 2.0, "is": {"ok": true}, "n": 7})"});
        bench.send({R"(out {"idx": 2, "n": 8})", R"(out {"idx": 12, "n": 9})", "out", "out {"});
        CHECK(bench.reads_all({"a", "b"}) == "21|7");
        CHECK(bench.warnings.empty());
    }

    TEST_CASE("factor and offset come before formats, thresholds and ranges, also in a preview") {
        ObjectBench bench(
            value_label("v", 0, R"("factor": 0.1, "offset": -273.15, "format": "%.1f", "sample": "2946.5",
                "thresholds": [{"from": 22, "color": "red"}])") +
            R"({"type": "bar", "name": "b", "x": 0, "y": 70, "width": 50, "height": 8, "factor": 100, "sample": 0.3},
            {"type": "chart", "name": "c", "x": 0, "y": 99, "offset": 10, "sample": "20;40"})");
        bench.send({R"({"v": 2946.5, "b": "0,3", "c": "20;40"})"});
        CHECK(bench.reads_all({"v", "b", "c"}) == "21.5|30|50");
        CHECK(bench.pixels_in("red") == 0);
        CHECK(bench.rig.frame() == preview(bench.compiled));
    }

    TEST_CASE("a member that names nothing does not stop the others of its line") {
        ObjectBench bench(value_label("a", 0) + value_label("{b}", 1));
        CHECK(contains(error_of([&] { bench.send({R"({"x": 1, "a": 2})"}); }), R"(no label called "x")"));
        CHECK(contains(error_of([&] { bench.send({R"({"a": 3)"}); }), "is not a whole JSON object"));
        bench.send({"{b} 4"});
        CHECK(bench.reads_all({"a", "{b}"}) == "2|4");
    }

    TEST_CASE("in a running panel, a text that cannot be shown means no value, with one warning") {
        ObjectBench bench(value_label("state", 0, R"("states": {"run": {}})") + value_label("song", 1) +
                          R"({"type": "lamp", "name": "lamp", "x": 0, "y": 50},
                          {"type": "toggle", "name": "toggle", "x": 50, "y": 50},
                          {"type": "chart", "name": "chart", "x": 0, "y": 99})");
        const Words names{"state", "song", "lamp", "toggle", "chart"};
        const Words good{"state run", "song Old", "lamp on", "toggle on", "chart 50"};
        bench.send(good);
        CHECK(error_of([&] { bench.send({"state error"}); }).starts_with("2: "));
        CHECK(bench.reads("state") == "run");
        bench.on_refusal = panel::OnRefusal::clears_and_warns;
        for (const std::string& wrong : {std::string("1 Ж 2"), std::string(70000, '1')}) {
            bench.send(good);
            for (const std::string& name : names)
                bench.give({name, wrong});
            CHECK(bench.reads_all(names) == (wrong.size() < 100 ? "--|1 ? 2|||0" : "--|--|||0"));
        }
        const auto says_no_value = [](const std::string& text) { return contains(text, "has no value now"); };
        CHECK(std::count_if(bench.warnings.begin(), bench.warnings.end(), says_no_value) == 5);
    }

    TEST_CASE("a running panel marks what a display lacks and cuts what is too long for it, and send refuses both") {
        const auto given = [](std::string_view protocol, const panel::Value& value, panel::OnRefusal on_refusal) {
            panel::Panel panel(make_targets(protocols::find_protocol(protocol), {}));
            panel.set({value.target, value.text}, {}, {.on_refusal = on_refusal});
            return panel.state().values.at(0).value.text;
        };
        const auto running = panel::OnRefusal::clears_and_warns;
        CHECK(given("idisplay", {"1", "Жар\r\nřeka\rx"}, running) == "???\nřeka?x");
        CHECK(given("idisplay", {"1", repeated("x", 500)}, running) == repeated("x", 120) + "...");
        CHECK(given("topway", {"0x80", repeated("Жü", 100)}, running) == repeated("?ü", 62) + "...");
        CHECK(given("winstar", {"0:1", repeated("Ж", 51)}, running) == repeated("Ж", 47) + "...");
        CHECK(error_of([&] { given("topway", {"0x80", "Ж"}, panel::OnRefusal::throws); }).starts_with("2: "));
    }

    TEST_CASE("what a program in C prints is read as it is meant") {
        ObjectBench bench(value_label("mode", 0, R"("states": {"2": {"text": "Boost"}, "20": {}, "v1": {}})") +
                          value_label("word", 1, R"("source": "s", "field": "w")") +
                          R"({"type": "toggle", "name": "pump", "x": 0, "y": 50})");
        bench.send({"mode 2.000000", "pump 1.0", std::string(R"(s {"w": "warm"})") + '\0'});
        CHECK(bench.reads_all({"mode", "pump", "word"}) == "Boost|on|warm");
        for (const char* line : {"mode 2.01", "mode 200", "mode v1.0"})
            CHECK(contains(error_of([&] { bench.send({line}); }), "has no state"));
    }

    TEST_CASE("emoji are dropped, unless the display has something like them") {
        ObjectBench bench(value_label("v", 0));
        const auto shown = [&](const std::string& text) {
            bench.give({"v", text});
            return bench.reads("v");
        };
        CHECK(shown("Summer 🎵 hits 👨‍👩‍👧") == "Summer hits");
        CHECK(shown("🇩🇪 ⚠️ 1️⃣ ♥️ ✔️") == "1 ♥ √");
        CHECK(shown("🔥") == "--");
    }

    TEST_CASE("a malformed topic is found, and a source that is only for lines still passes") {
        const auto with_source = [](const std::string& source) {
            return problems(screen_of(value_label("v", 0, format_text(R"("source": "{}")", source))));
        };
        CHECK(contains(with_source("home/#/t"), "error: \"home/#/t\" is no MQTT topic"));
        CHECK(contains(with_source("home/t+"), "warning: "));
        CHECK(contains(with_source("tank#1"), "note: "));
        CHECK(!contains(with_source("home/+/a b/#"), "MQTT"));
    }
}

} // namespace
} // namespace idisp::test
