#pragma once

#include "idisp/simulator/named_view.hpp"
#include "shared_display.hpp"

namespace idisp::test {

/// A simulated display, and commands that have a file of names for it.
class NamedPanel : public SharedDisplay {
public:
    NamedPanel(const std::string& protocol, const std::string& targets, const Words& faults = {},
               const std::string& top_keys = "")
        : NamedPanel(protocols::find_protocol(protocol),
                     format_text(R"({{"protocol": "{}", {} "targets": {{{}}}}})", protocol, top_keys, targets),
                     faults) {}

    /// It repeats values only after `refresh`. What it is given to publish goes into `published`.
    Command& start_run(const std::string& broker = "") {
        Command& run = start({.settings = settings_in(names_.text),
                              .names = names_,
                              .rank = run::Rank::runs,
                              .listens = true,
                              .refresh = refresh,
                              .reconnect = run::Reconnect::once_it_was_open,
                              .broker = broker});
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
        Command& sender = start({.settings = settings_in(names_.text), .names = names_});
        sender.client->give(line);
        sender.client->end(run::Ending::when_shown);
        run_for(1s);
        return sender;
    }

    Command& start_monitor() {
        Command& monitor = start({.settings = settings_in(names_.text), .names = names_, .listens = true});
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

    /// As `sim touch` does.
    void touch(const std::string& name, const std::optional<std::string>& entered, Duration then = 100ms) {
        const Json state = device->state();
        device->emit(simulator::NamedView(protocol_, state).touch(file.places.at(name), name, entered), now());
        run_for(then);
    }

    /// As `sim state` has it.
    [[nodiscard]] std::string reads(const std::string& name) const {
        const Json state = device->state();
        return simulator::NamedView(protocol_, state).reading(file.places.at(name));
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
    Duration refresh{};
    protocols::NamesFile file;

private:
    static protocols::Settings settings_in(const std::string& text) {
        protocols::Settings settings;
        settings.has_crc = contains(text, R"("crc": true)");
        settings.acknowledges = !contains(text, "/* without acknowledgements */");
        return settings;
    }

    NamedPanel(const protocols::ProtocolInfo& protocol, const std::string& text, const Words& faults)
        : SharedDisplay(protocol.dialect(settings_in(text))->simulate(real_timing(faults).line, {}), protocol.name),
          protocol_(protocol), names_{.text = text} {
        Source source("names", as_bytes(text));
        file = protocols::read_names(source, protocol.name, *protocol.dialect({}));
        device->set_project(file.project());
    }

    const protocols::ProtocolInfo& protocol_;
    run::Names names_;
};

} // namespace idisp::test
