#include "idisp/panel/event_lines.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "idisp/protocols/intelligent/live/pacer.hpp"
#include "idisp/serial/open.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

constexpr std::array<const char*, 6> value_names{"v0", "v1", "v2", "v3", "v4", "reply"};
constexpr Point go_button{410, 110};
constexpr Point next_button{410, 10};

/// Two screens with the same six labels. `shift` moves their ids on, as an edit of the layout would.
layout::Compiled six_labels(std::size_t shift) {
    Words screens;
    for (const int target : {1, 0}) {
        Words objects{format_text(R"({{"type": "screenbutton", "target": {}, "x": 400, "y": 0, "width": 70}})", target),
                      R"({"type": "button", "name": "go", "x": 400, "y": 100, "width": 70})"};
        for (std::size_t i = 0; i < value_names.size(); ++i)
            objects.push_back(format_text(R"({{"type": "interactivelabel", "name": "{}", "id": {}, "x": 0, "y": {},
                "chars": 14, "background": "white"}})",
                                          value_names.at(i), 50 + (i + shift) % value_names.size(), 30 * i));
        screens.push_back(R"({"objects": [)" + join(objects, ",") + "]}");
    }
    return compile(R"({"firmware": "spec", "screens": [)" + join(screens, ",") + "]}");
}

/// What `run` does with a display, in virtual time. Five values keep changing, and the sixth answers touches. Each text
/// is its own name and the time at which it was made.
class LivePanel {
public:
    LivePanel(double speed, bool hears_log) : hears_log_(hears_log), rig_(settings_for(speed)) {
        deploy();
        submit("reply");
    }

    void deploy() {
        compiled_ = six_labels(deploys_++);
        const auto tapped = tap_port(std::make_unique<sim::VirtualPort>(rig_.device, rig_.clock),
                                     [this](Direction direction, ByteView bytes) {
                                         if (direction == Direction::received)
                                             hear_log(bytes);
                                     });
        intelligent::Flasher client(*tapped, rig_.clock, {}, {});
        intelligent::deploy(client, compiled_.content, {});
        wired_.panel.retarget(intelligent::panel_targets(compiled_.symbols), rig_.clock.now());
        wiped_at_ = now();
    }

    void reset() {
        rig_.device.reset(now());
        wiped_at_ = now();
    }

    void touch(Point point) {
        rig_.device.touch(point, now());
        if (point == next_button)
            wiped_at_ = rig_.device.busy_until();
    }

    void run_for(Duration time) {
        for (const Time end = now() + time; now() < end;) {
            if (now() >= next_reading_) {
                std::for_each(value_names.begin(), value_names.end() - 1, [&](const char* name) { submit(name); });
                next_reading_ = now() + 500ms;
            }
            hear_log(rig_.port.read(std::min({end, next_reading_, wired_.due(now())})));
            for (const panel::Event& event : wired_.hear(rig_.device.collect(sim::Channel::ext, now()), {}, now()))
                if (event.name == "go")
                    submit("reply");
            rig_.device.receive(sim::Channel::ext, wired_.take_output(now()), now());
        }
    }

    /// Seconds from a touch until the answer is drawn.
    double answer_time() {
        const Time touched = now();
        touch(go_button);
        while (shown_at_["reply"] < touched && now() < touched + 30s)
            run_for(100ms);
        return to_seconds(shown_at_["reply"] - touched);
    }

    void check_names() const {
        for (const auto& [id, view] : rig_.device.screen().read_labels()) {
            const std::string text(trim(view.characters));
            const std::string name =
                compiled_.symbols.find(id, intelligent::ObjectType::interactivelabel).front()->name;
            if (!text.empty() && !text.starts_with(name + "@"))
                FAIL(name, " shows ", text);
        }
    }

    void set_hears_log(bool hears) { hears_log_ = hears; }
    [[nodiscard]] Time now() const { return rig_.clock.now(); }
    [[nodiscard]] Time shown_at(const std::string& name) const { return shown_at_.at(name); }
    [[nodiscard]] std::size_t dropped() const { return rig_.device.dropped(); }

    int messages = 0;
    double greatest_age = 0; ///< Of a busy value when it was drawn.
    double longest_gap = 0;  ///< Between two drawings of a busy value.

private:
    sim::DisplaySettings settings_for(double speed) {
        sim::DisplaySettings settings = at_speed(speed);
        settings.on_text = [this](ByteView text, Time time) { note_drawn(std::string(trim(as_text(text))), time); };
        return settings;
    }

    void note_drawn(const std::string& text, Time time) {
        const Words parts = split(text, '@');
        const Time made{to_integer(parts.at(1)).value_or(0) * 1ms};
        const Time last = std::exchange(shown_at_[parts[0]], time);
        ++messages;
        if (parts[0] == "reply")
            return;
        greatest_age = std::max(greatest_age, to_seconds(time - std::max(made, wiped_at_)));
        longest_gap = std::max(longest_gap, to_seconds(time - std::max(last, wiped_at_)));
    }

    void submit(const std::string& name) {
        wired_.panel.set({name, format_text("{}@{}", name, now().time_since_epoch() / 1ms)}, now());
    }

    void hear_log(ByteView bytes) {
        if (hears_log_)
            wired_.hear({}, bytes, now());
    }

    bool hears_log_;
    Rig rig_;
    layout::Compiled compiled_;
    WiredPanel wired_{{}};
    std::map<std::string, Time> shown_at_;
    std::size_t deploys_ = 0;
    Time wiped_at_;
    Time next_reading_;
};

double worst_answer_time(LivePanel& panel) {
    Random random(5);
    double worst = 0;
    panel.run_for(30s);
    for (int touch = 0; touch < 40; ++touch) {
        worst = std::max(worst, panel.answer_time());
        panel.run_for(random.between(2000, 5000) * 1ms);
    }
    return worst;
}

void live_through_a_day(double speed) {
    const Duration day = Duration(24h) / thinning;
    const double slot = 1.16 / speed;
    LivePanel panel(speed, true);
    Random random(7);
    while (panel.now() < Time(day)) {
        panel.run_for((random.one_in(3) ? random.between(600, 3000) : random.between(3000, 200000)) * 1ms);
        panel.check_names();
        if (random.one_in(20))
            panel.deploy();
        else if (random.one_in(10))
            panel.reset();
        else
            panel.touch(random.one_in(3) ? next_button : go_button);
    }
    MESSAGE("speed ", speed, ": oldest ", panel.greatest_age, " s, longest gap ", panel.longest_gap,
            " s, a message every ", to_seconds(day) / panel.messages, " s");
    CHECK(panel.dropped() == 0);
    CHECK(panel.greatest_age <= 3 * slot);
    CHECK(panel.longest_gap <= 12 * slot);
    CHECK(to_seconds(day) / panel.messages < 1.08 * slot);
}

TEST_SUITE("running") {

    TEST_CASE("a day on a slow board has no old value, no dropped byte and no wrong name") {
        live_through_a_day(0.7);
    }

    TEST_CASE("a day on a usual board has none either") {
        live_through_a_day(1);
    }

    TEST_CASE("a day on a fast board has none either") {
        live_through_a_day(1.3);
    }

    TEST_CASE("an answer goes before busy values, with the log or without") {
        LivePanel with_log(1, true);
        CHECK(worst_answer_time(with_log) < 1.6);
        LivePanel without(1, false);
        CHECK(worst_answer_time(without) < 3.2);
    }

    TEST_CASE("on a slow board an answer gets the next slot, also in the first minute") {
        for (int phase = 0; phase < 12; ++phase) {
            LivePanel panel(0.7, true);
            panel.run_for(12s + phase * 290ms);
            for (int touch = 0; touch < 5; ++touch) {
                CHECK(panel.answer_time() < 2.3);
                panel.run_for(2s + touch * 370ms);
            }
        }
    }

    TEST_CASE("all six values are back within six slots of a screen change") {
        LivePanel panel(1, true);
        for (int round = 0; round < 50; ++round) {
            panel.run_for(20s + round * 47ms);
            const Time touched = panel.now();
            panel.touch(next_button);
            panel.run_for(7700ms);
            for (const char* name : value_names)
                CHECK(panel.shown_at(name) > touched);
        }
    }

    TEST_CASE("when the log stops the interval takes over, and when it returns no backlog is left") {
        LivePanel panel(0.8, true);
        panel.run_for(30s);
        panel.set_hears_log(false);
        const int before = panel.messages;
        panel.run_for(160s);
        CHECK(panel.messages - before == doctest::Approx(100).epsilon(0.04));
        panel.set_hears_log(true);
        CHECK(worst_answer_time(panel) < 2);
    }

    TEST_CASE("a message that waits in the display during a redraw uses up a slot after it") {
        intelligent::Pacer pacer({.interval = 1600ms});
        const Time start{10s};
        pacer.note_message(start);
        pacer.forget_polls();
        pacer.note_message(start + 1600ms);
        pacer.note_message(start + 3200ms);
        const Time poll = start + 3400ms; // which proves that two of the three have been taken
        pacer.hear_poll(poll);
        pacer.note_message(pacer.due(false, poll));
        CHECK(pacer.due(false, poll + 2s) > poll + 2320ms);
    }

    TEST_CASE("a board that polls many times a second still gets its texts") {
        LivePanel panel(10, true);
        panel.run_for(20s);
        CHECK(panel.messages > 100);
        CHECK(panel.dropped() == 0);
    }

    TEST_CASE("quick taps do not hold their answers back") {
        for (const bool hears_log : {true, false}) {
            for (int phase = 0; phase < 16; ++phase) {
                LivePanel panel(1, hears_log);
                panel.run_for(20s + phase * 100ms);
                const Time first = panel.now();
                for (int tap = 0; tap < 5; ++tap) {
                    panel.touch(go_button);
                    panel.run_for(600ms);
                }
                CHECK(panel.shown_at("reply") > first);
            }
        }
    }

    TEST_CASE("events as lines of the same form as texts") {
        using panel::EventKind;
        panel::EventLines lines;
        CHECK(lines.line_for({.id = 4}) == "4");
        CHECK(lines.line_for({.id = 4, .name = R"(big "red")"}) == R"("big \"red\"")");
        CHECK(lines.line_for({.kind = EventKind::slider, .name = "dial", .value = 55, .scaled = 21.5}) == "dial 21.5");
        CHECK(lines.line_for({.kind = EventKind::screen, .name = "next", .value = 1, .screen_name = "pin"}) ==
              "next pin");
        CHECK(lines.line_for({.kind = EventKind::page, .page = 2}) == "page 2");
        CHECK(lines.line_for({.kind = EventKind::text, .text = "a\ngo", .address = 128}).value_or("").find('\n') ==
              std::string::npos);
        panel::Event key{.kind = EventKind::key, .id = 1, .page = 3, .pressed = true};
        CHECK(lines.line_for(key) == "3:1");
        key.pressed = false;
        CHECK(!lines.line_for(key));
        CHECK(lines.line_for(key) == "3:1"); // from a project that reports only releases
    }
}

} // namespace
} // namespace idisp::test
