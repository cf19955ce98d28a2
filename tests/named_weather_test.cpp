#include "idisp/panel/event_lines.hpp"
#include "named_panel.hpp"

namespace idisp::test {
namespace {

/// On page 0, temp and note are shown, and go is a key. On page 1, the user can enter goal and limit.
struct NamedSample {
    std::string protocol;
    std::string top_keys;
    std::string targets;
};

const std::string dwin_targets = R"("temp": {"value": "0x5000"}, "note": {"text": "0x5010", "chars": 5},
    "go": {"key": "0x5100=3"}, "goal": {"value": "0x5001"}, "limit": {"value": "0x5002", "bits": 32})";

const std::vector<NamedSample> named_samples{
    {"topway", "", R"("temp": {"value": "0x080000"}, "note": {"text": "0x80"}, "go": {"key": "0:3"},
                      "goal": {"value": "0x080002"}, "limit": {"value": "0x020000"})"},
    {"winstar", "", R"("temp": {"value": "0:1"}, "note": {"text": "0:2"}, "go": {"key": "0:3"},
                       "goal": {"value": "1:1"}, "limit": {"value": "1:2"})"},
    {"nextion", R"("pages": ["a", "b"],)",
     R"("temp": {"value": "a.n1"}, "note": {"text": "a.t0"}, "go": {"key": "0:3"},
        "goal": {"value": "b.n1", "id": 3}, "limit": {"value": "b.n10"})"},
    {"dwin", "", dwin_targets},
    {"dwin", R"("crc": true, /* without acknowledgements */)", dwin_targets},
};

/// Turns pages, resets and drops bytes among values and touches, and keeps a plain model of what is true.
class NamedWeather {
public:
    NamedWeather(const NamedSample& sample, int seed)
        : random_(seed), panel_(sample.protocol, sample.targets, lost_bytes(), sample.top_keys) {
        panel_.refresh = 10s;
        run_ = &panel_.start_run();
        run_->hear = [this](const run::Packet& packet) {
            const auto* event = std::get_if<panel::Event>(&packet);
            if (event != nullptr && event->kind != panel::EventKind::page)
                if (const std::optional<std::string> line = lines_.line_for(*event))
                    heard_.push_back(line->starts_with("go ") ? "go" : *line);
        };
        panel_.run_for(3s);
    }

    void play_a_round() {
        for (int left = random_.between(1, 10); left > 0; --left) {
            act();
            panel_.run_for(random_.between(0, random_.one_in(3) ? 600 : 10) * 1ms);
        }
        panel_.run_for(14s);
        REQUIRE(join(heard_, "; ") == join(touched_, "; "));
        heard_ = touched_ = {};
        for (const std::string& name : page() == 0 ? Words{"temp", "note"} : Words{"goal", "limit"})
            if (truth_.contains(name))
                REQUIRE(name + " " + panel_.reads(name) == name + " " + truth_[name]);
    }

private:
    Words lost_bytes() {
        Words faults;
        for (int at = 0; at < 100'000;)
            faults.push_back(format_text("drop={}", at += random_.between(300, 2000)));
        return faults;
    }

    [[nodiscard]] int page() const { return parse_int(panel_.holds("page"), 0, 1, "the page"); }

    void act() {
        const int choice = random_.between(0, 11);
        const Words names{"temp", "note", "goal", "limit"};
        if (choice < 6) {
            const std::string& name = names.at(static_cast<std::size_t>(choice % 4));
            run_->client->give({name, truth_[name] = std::to_string(++count_)});
        } else if (choice < 8) {
            panel_.emit(format_text("page {}", random_.between(0, 1)), 0s);
        } else if (choice < 11) {
            touch();
        } else {
            panel_.reset(0s);
        }
    }

    /// A user waits until the display is up to date, and takes a moment before the next step.
    void touch() {
        panel_.run_for(6s);
        const std::string name = page() == 0 ? "go" : random_.one_in(2) ? "goal" : "limit";
        const std::string entry = std::to_string(++count_);
        if (name != "go")
            truth_[name] = entry;
        touched_.push_back(name == "go" ? name : name + " " + entry);
        panel_.touch(name, name == "go" ? std::nullopt : std::optional(entry), 1500ms);
    }

    Random random_;
    NamedPanel panel_;
    Command* run_ = nullptr;
    panel::EventLines lines_;
    int count_ = 0;
    std::map<std::string, std::string> truth_;
    Words touched_;
    Words heard_;
};

TEST_SUITE("displays with names") {
    TEST_CASE(
        "through changes of page, resets and lost bytes, each touch counts once and the display shows the truth") {
        for (const NamedSample& sample : named_samples) {
            for (int seed = 0; seed < 1 + 7 / thinning; ++seed) {
                NamedWeather weather(sample, seed);
                for (int round = 0; round < 12; ++round) {
                    INFO(sample.protocol, ", seed ", seed, ", round ", round);
                    weather.play_a_round();
                }
            }
        }
    }

    TEST_CASE("a page that has changed while the cable was out is published") {
        for (const NamedSample& sample : named_samples) {
            if (sample.protocol == "winstar") // which cannot be asked, and is set to the last page instead
                continue;
            NamedPanel panel(sample.protocol, sample.targets, {}, sample.top_keys + R"("page": {"publish": "is"},)");
            panel.start_run("b");
            panel.emit("page 1", 2s);
            panel.device->set_plugged(false);
            panel.reset(3s);
            panel.device->set_plugged(true);
            panel.run_for(3s);
            CHECK_MESSAGE(join(panel.published, "; ") == "b 1; b 0", sample.protocol);
        }
    }

    TEST_CASE("an entry that meets a write of its variable, at any moment, counts once and stays") {
        for (const NamedSample& sample : named_samples) {
            NamedPanel panel(sample.protocol, sample.targets, {}, sample.top_keys);
            panel.adapter_lag = 100us;
            Command& run = panel.start_run();
            panel.emit("page 1", 2s);
            int gone = 0;
            for (int step = 0; step < 40; ++step) {
                INFO(sample.protocol, ", ", step * 200, " µs after the value");
                run.events.clear();
                run.client->give({"goal", std::to_string(step)});
                panel.run_for(step * 200us);
                const std::string entry = std::to_string(100 + step);
                panel.touch("goal", entry, 1s);
                // A Nextion reports no value. If a release without a press comes just before a write, the entry is
                // gone.
                const bool is_gone = sample.protocol == "nextion" && run.events == Words{"1:3"};
                gone += is_gone ? 1 : 0;
                CHECK((is_gone || run.events == Words{"goal " + entry}));
                CHECK(panel.reads("goal") == (is_gone ? std::to_string(step) : entry));
            }
            CHECK(gone * 200us <= 3500us);
        }
    }
}

} // namespace
} // namespace idisp::test
