// The rules for values exist in C++ and in the driver's C. Here both get the same random layouts, values and touches.
#include "driver_script.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/os/descriptor.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

std::string one_of(Random& random, const Words& choices) {
    return choices.at(static_cast<std::size_t>(random.between(0, count_of(choices) - 1)));
}

std::string random_scale(Random& random) {
    return one_of(random,
                  {"", "", "", R"(, "factor": 0.1)", R"(, "factor": -1.8, "offset": 32.25)", R"(, "offset": 0.005)"});
}

std::string random_thresholds(Random& random) {
    return one_of(random, {"", R"(, "thresholds": [{"from": 80, "color": "red"}])",
                           R"(, "thresholds": [{"from": -0.5, "color": "teal"}, {"from": 33.3, "color": "maroon"}])"});
}

std::string random_range(Random& random) {
    return one_of(random, {"", R"(, "min": -10, "max": 35.5)", R"(, "min": 100, "max": 0)", R"(, "max": 3e9)",
                           R"(, "max": 0.7)"});
}

std::string random_label(Random& random) {
    const std::string states = R"(, "states": {"on": {"text": "Läuft"}, "Alarm": {"background": "red"}})";
    const std::string format = one_of(random, {"%d", "%.1f°C", "%+07.2f", "T %-5d|", "% 4.3d%%", "%.0f", "%f"});
    std::string keys = R"("type": "interactivelabel", "background": "yellow")" + random_thresholds(random);
    keys += one_of(random, {"", R"(, "chars": 6)", R"(, "chars": 9, "align": "center")",
                            R"(, "chars": 5, "align": "right", "overflow": "cut")"});
    keys += one_of(random, {"", R"(, "placeholder": "--.-")"});
    if (random.one_in(4))
        return keys + states;
    return keys + random_scale(random) + (random.one_in(3) ? "" : R"(, "format": ")" + format + "\"");
}

/// The keys of a live object that fits in 150x90.
std::string random_live_keys(Random& random) {
    const std::string numeric = random_scale(random) + random_thresholds(random);
    switch (random.between(0, 7)) {
    case 0:
        return R"("type": "bar", "width": 150, "height": )" + one_of(random, {"8", "16", "48"}) + random_range(random) +
               numeric;
    case 1:
        return R"("type": "bar", "direction": "up", "width": 30, "height": 80)" + random_range(random) + numeric;
    case 2:
        return R"("type": "lamp")" + one_of(random, {"", random_thresholds(random)});
    case 3:
        return R"("type": "toggle")" + one_of(random, {"", R"(, "source": "s")"});
    case 4:
        return R"("type": "chart", "width": 150)" + random_range(random) + random_scale(random) +
               one_of(random, {"", R"(, "every": 2)"});
    case 5:
        return R"("type": "number", "width": 150, "height": 40, "unit": "°C")" + numeric +
               one_of(random, {"", R"(, "format": "%.1f")", R"(, "format": "%3d", "align": "left")"});
    default:
        return random_label(random);
    }
}

/// Three screens that each lead to the others. A name may have another shape on each.
std::string random_live_layout(Random& random) {
    const std::string slider_width = one_of(random, {"100", "200", "215"});
    Words screens;
    for (int screen = 0; screen < 3; ++screen) {
        Words objects;
        const auto add = [&](const std::string& name, int x, int y, const std::string& keys) {
            objects.push_back(format_text(R"({{"name": "{}", "x": {}, "y": {}, {}}})", name, x, y, keys));
        };
        for (int other = 1; other < 3; ++other)
            add(format_text("to{}", (screen + other) % 3), 240 + 100 * (other - 1), 270,
                format_text(R"("type": "screenbutton", "target": {}, "text": "Go")", (screen + other) % 3));
        if (screen == 2) {
            add("pad", 0, 0,
                R"("type": "keypad", "width": 200)" +
                    one_of(random, {R"(, "min": 6, "max": 320)", R"(, "secret": true, "max": 9999)",
                                    R"(, "decimals": 2, "min": 0.5, "max": 99.95)"}));
            objects.push_back(R"({"rows": ["r0", "r1", "r2"], "x": 240, "y": 0, )" + random_label(random) + "}");
        }
        for (int cell = 0; cell < 4 && screen < 2; ++cell)
            add(format_text("v{}", 4 * screen + cell), 240 * (cell % 2), 100 * (cell / 2),
                random_live_keys(random) + one_of(random, {"", R"(, "stale": 3)"}));
        if (screen < 2) {
            add("both", 0, 200,
                format_text(R"("type": "interactivelabel", "chars": {}, "background": "lime", "placeholder": "?")",
                            4 + 4 * screen));
            add("press", 380, 200, R"("type": "button", "text": "P")");
            add("dial", 20, 260,
                R"("type": "slider", "height": 44, "width": )" + slider_width +
                    one_of(random, {"", R"(, "min": -5, "max": 254)", R"(, "max": 254, "step": 1)",
                                    R"(, "min": 30, "max": 5, "step": 2.5)"}));
        }
        screens.push_back(R"({"objects": [)" + join(objects, ",\n") + "]" + R"(, "background": "white"})");
    }
    const std::string look = one_of(
        random, {R"("firmware": "spec")", R"("firmware": "2022-05")", R"("firmware": "2022-05", "theme": "light")"});
    return "{" + look + R"(, "screens": [)" + join(screens, ",\n") + "]}";
}

/// One thing that happened to the display, and what came of it with the C++ panel.
struct Happening {
    std::string what;
    std::optional<Point> touch = {};
    Bitmap screen = {};
    Words events = {};
};

/// A display that the C++ panel runs. Each value and touch also goes into `script`, so that a driver gets the same.
class Original {
public:
    explicit Original(const layout::Compiled& compiled)
        : script(driver::for_layout(compiled.targets, {})), targets_(compiled.targets),
          rig_(instant(*compiled.firmware)) {
        rig_.device.install(compiled.content, *compiled.firmware, {});
        wired_.panel.give_first_values(now_ - 1s); // a driver does not wait for values first
        wired_.panel.blank_unknown(now_ - 1s);
        script.set_interval(0s);
        finish({.what = "the start"});
    }

    void do_something(Random& random) {
        const int choice = random.between(0, 9);
        if (choice < 6)
            set_value(random);
        else if (choice < 9)
            touch(random);
        else
            finish({.what = "a wait"}, random.between(1, 5) * 500ms);
    }

    DriverScript script;
    std::vector<Happening> happenings;

private:
    void set_value(Random& random) {
        const auto all = targets_.live_targets_on(static_cast<std::size_t>(random.between(0, 2)));
        const std::string name = all.at(static_cast<std::size_t>(random.between(0, count_of(all) - 1))).first;
        std::string text = one_of(random, {"",    "ON",    "off",      " true ",       "alarm", "unknown",     "NaN",
                                           "3,5", "57%",   "21.50 °C", "Grüße → Łódź", "5 €",   "“no” ½",      "🔥 hot",
                                           "Жар", "12:30", "0.125",    "-0.04",        "1.00",  "23.399999618"});
        if (random.one_in(8) && targets_.live_targets(name).front().shape->keeps() == panel::Keeps::points)
            text = "10;20.5;;-3;99";
        if (random.one_in(3)) {
            script.set_text(name, text);
        } else {
            const auto [value, decimals] = random_number(random);
            text = script.set_number(name, value, decimals);
        }
        wired_.panel.set({name, text}, now_, {.on_refusal = panel::OnRefusal::clears_and_warns});
        finish({.what = name + " " + text});
    }

    void touch(Random& random) {
        std::vector<const layout::Target*> touchables;
        const auto screen = static_cast<std::size_t>(wired_.panel.screen().number);
        for (const layout::Target& object : targets_.screens().at(screen).objects) {
            const std::size_t weight = object.key == "enter" ? 3 : 1;
            if (object.takes_touches)
                touchables.insert(touchables.end(), weight, &object);
        }
        const layout::Target& object =
            *touchables.at(static_cast<std::size_t>(random.between(0, count_of(touchables) - 1)));
        const Point point{random.between(object.box.x + 1, object.box.right() - 1), object.box.y + 5};
        rig_.device.touch(point, rig_.clock.now());
        const std::string heard = rig_.listen(1s, sim::Channel::ext);
        script.receive(as_bytes(heard));
        Happening happening{.what = "a touch on " + object.name, .touch = point};
        for (const panel::Event& event : wired_.hear(as_bytes(heard), {}, now_)) {
            const double number = event.scaled.value_or(static_cast<double>(event.value.value_or(0)));
            happening.events.push_back(event_text(event.name, number));
        }
        finish(std::move(happening));
    }

    /// Lets the time pass, sends what the panel has queued, and records the screen.
    void finish(Happening happening, Duration time = {}) {
        script.wait(time);
        for (const Time end = now_ + time;; now_ += 500ms) {
            wired_.panel.expire(now_);
            while (const std::optional<panel::Message> message = wired_.panel.take({}, now_))
                rig_.write(as_text(message->bytes), sim::Channel::ext);
            if (now_ == end)
                break;
        }
        happening.screen = rig_.frame();
        happenings.push_back(std::move(happening));
    }

    const layout::Targets& targets_;
    Rig rig_;
    WiredPanel wired_{targets_};
    Time now_;
};

void compare_with_driver(int seed) {
    Random random(seed);
    const std::string text = random_live_layout(random);
    const layout::Compiled compiled = compile(text);
    Original original(compiled);
    for (int step = 0; step < 250; ++step)
        original.do_something(random);

    const std::vector<DriverScript::Step> steps = original.script.play();
    Rig twin(instant(*compiled.firmware));
    twin.device.install(compiled.content, *compiled.firmware, {});
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const Happening& happening = original.happenings[i];
        if (happening.touch) {
            twin.device.touch(*happening.touch, twin.clock.now());
            twin.listen(1s, sim::Channel::ext);
        }
        const Bytes sent = steps[i].all_bytes();
        twin.write(as_text(sent), sim::Channel::ext);
        INFO(text, "\nseed ", seed, ", step ", i, ": ", happening.what, "\nsent: ", printable(from_cp437(sent)));
        REQUIRE(join(steps[i].events, ", ") == join(happening.events, ", "));
        REQUIRE(twin.frame() == happening.screen);
    }
}

TEST_SUITE("driver") {
    TEST_CASE("a driver shows the same pixels and gives the same events as the panel") {
        const int layouts = parse_int(os::variable("IDISP_TEST_LAYOUTS").value_or("12"), 1, 10000, "the count");
        for (int seed = 1; seed <= std::max(2, layouts / thinning); ++seed)
            compare_with_driver(seed);
    }
}

} // namespace
} // namespace idisp::test
