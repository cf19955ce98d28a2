// The rules for values exist in C++ and in the driver's C. Here both get the same random layouts, values and touches.
#include "driver_script.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/os/descriptor.hpp"
#include "random_panel.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

/// One thing that happened to the display, and what came of it with the C++ panel.
struct Happening {
    std::string what;
    std::optional<Point> touch = {};
    std::optional<Bitmap> screen = {};
    Words events = {};
};

/// A display that the C++ panel runs. Each value and touch also goes into `script`, so that a driver gets the same.
class Original {
public:
    explicit Original(const layout::Compiled& compiled)
        : script(driver::for_layout(compiled.symbols, {})), targets_(compiled.symbols),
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
        const auto all = targets_.live_symbols_on(static_cast<std::size_t>(random.between(0, 2)));
        const std::string name = all.at(static_cast<std::size_t>(random.between(0, count_of(all) - 1))).first;
        std::string text = one_of(random, {"",    "ON",    "off",      " true ",       "alarm", "unknown",     "NaN",
                                           "3,5", "57%",   "21.50 °C", "Grüße → Łódź", "5 €",   "“no” ½",      "🔥 hot",
                                           "Жар", "12:30", "0.125",    "-0.04",        "1.00",  "23.399999618"});
        if (random.one_in(8) && targets_.live_symbols(name).front().shape->keeps() == panel::Keeps::points)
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
        std::vector<const layout::Symbol*> touchables;
        const auto screen = static_cast<std::size_t>(wired_.panel.screen().number);
        for (const layout::Symbol& object : targets_.screens().at(screen).objects) {
            const std::size_t weight = object.key == "enter" ? 3 : 1;
            if (object.takes_touches)
                touchables.insert(touchables.end(), weight, &object);
        }
        const layout::Symbol& object =
            *touchables.at(static_cast<std::size_t>(random.between(0, count_of(touchables) - 1)));
        const Point point{random.between(object.box.x + 1, object.box.right() - 1), object.box.y + 5};
        rig_.device.touch(point, rig_.clock.now());
        const std::string heard = rig_.listen(1s, sim::Channel::ext);
        script.receive(as_bytes(heard));
        Happening happening{.what = "a touch on " + object.name, .touch = point};
        for (const panel::Event& event : wired_.hear(as_bytes(heard), {}, now_)) {
            const double value = event.scaled.value_or(static_cast<double>(event.value.value_or(0)));
            happening.events.push_back(event_text(event.name, to_decimal(event.text.value_or("")).value_or(value)));
        }
        if (object.leads_to) { // only the panel puts back the value that a half-typed entry has covered
            script.wait();
            happenings.push_back(std::exchange(happening, {.what = "an empty keypad"}));
            script.set_text("pad", "");
            wired_.panel.set({"pad", ""}, now_);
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

    const layout::SymbolTable& targets_;
    Rig rig_;
    WiredPanel wired_{targets_};
    Time now_;
};

void compare_with_driver(int seed) {
    Random random(seed);
    const std::string text = RandomPanel(random).text();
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
        REQUIRE((!happening.screen || twin.frame() == *happening.screen));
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
