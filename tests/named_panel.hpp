#pragma once

#include "idisp/protocols/topway/sim/double.hpp"
#include "idisp/protocols/winstar/double.hpp"
#include "shared_display.hpp"

namespace idisp::test {

/// A TOPWAY or a WINSTAR, and commands that have a file of names for it.
class NamedPanel : public SharedDisplay {
public:
    NamedPanel(const std::string& protocol, const std::string& targets, const Words& faults = {},
               const std::string& top_keys = "")
        : SharedDisplay(display_for(protocol, faults), protocol),
          names_{.text = format_text(R"({{"protocol": "{}", {} "targets": {{{}}}}})", protocol, top_keys, targets)} {}

    /// It repeats no values by itself. What it is given to publish goes into `published`.
    Command& start_run(const std::string& broker = "") {
        Command& run =
            start({.names = names_, .rank = run::Rank::runs, .listens = true, .refresh = 0s, .broker = broker});
        run.client->start_panel({});
        run.hear = [this, &run, broker](const run::Packet& packet) {
            const auto* event = std::get_if<panel::Event>(&packet);
            if (event == nullptr || !event->publication || broker.empty())
                return;
            published.push_back(broker + " " + event->publication->payload);
            run.client->report({.target = event->publication->target, .has_worked = broker_is_up});
        };
        run_for(1s);
        return run;
    }

    /// As `idisp send` does.
    Command& send(const panel::Line& line) {
        Command& sender = start({.names = names_});
        sender.client->give(line);
        sender.client->end(run::Ending::when_shown);
        run_for(1s);
        return sender;
    }

    Command& start_monitor() {
        Command& monitor = start({.names = names_, .listens = true});
        run_for(1s);
        return monitor;
    }

    void emit(const std::string& event, Duration then = 100ms) {
        device->emit(split(event, ' '), now());
        run_for(then);
    }

    void reset(Duration then) {
        device->reset(now());
        run_for(then);
    }

    /// The first variable, or the page.
    [[nodiscard]] std::string holds(const char* key = "values") const {
        const Json state = device->state();
        const auto* variables = state.find(key)->as<Json::Object>();
        if (variables == nullptr)
            return to_text(*state.find(key));
        return variables->empty() ? "" : to_text(variables->front().value);
    }

    Words published;
    bool broker_is_up = true;

private:
    static std::unique_ptr<sim::Device> display_for(const std::string& protocol, const Words& faults) {
        const sim::LineSettings line = real_timing(faults).line;
        return protocol == "topway" ? sim::make_topway(line, Charset("CP437"), true)
                                    : sim::make_winstar(line, ByteOrder::little);
    }

    run::Names names_;
};

} // namespace idisp::test
