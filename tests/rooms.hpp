#pragma once

#include "shared_display.hpp"

namespace idisp::test {

constexpr std::array<const char*, 3> label_names{"a", "b", "far"};
constexpr Point pump_toggle{310, 110};
constexpr Point screen_button{410, 10};

/// The first screen has the labels "a" and "b" and the toggle "pump", and the second the labels "a" and "far". Each has
/// a button to the other. The next `edition` gives every label another's id.
inline layout::Compiled two_rooms(int edition) {
    const auto label = [&](int index) {
        return format_text(R"({{"type": "interactivelabel", "name": "{}", "id": {}, "x": 0, "y": {}, "chars": 6,
            "background": "white"}})",
                           label_names.at(static_cast<std::size_t>(index)), 50 + (index + edition) % 3, 30 * index);
    };
    const auto jump = [](int target) {
        return format_text(R"({{"type": "screenbutton", "name": "go", "target": {}, "x": 400, "y": 0, "width": 70}})",
                           target);
    };
    const std::string toggle = R"({"type": "toggle", "name": "pump", "x": 300, "y": 100})";
    return compile(format_text(R"({{"firmware": "spec", "screens": [{{"objects": [{}]}}, {{"objects": [{}]}}]}})",
                               join({jump(1), toggle, label(0), label(1)}, ","),
                               join({jump(0), label(0), label(2)}, ",")));
}

/// An Intelligent Display with that layout on it.
class Rooms : public SharedDisplay {
public:
    explicit Rooms(double speed = 1) : SharedDisplay(std::make_unique<sim::DisplayDouble>(at_speed(speed))) {
        display().install(deployed_.content, *deployed_.firmware, {});
    }

    /// Every command starts with the names of edition 0, whatever has been deployed since.
    Command& start_listener(run::Rank rank = run::Rank::plain, run::LayoutDeployer* keeper = nullptr) {
        Command& listener = start({.names = first_names_,
                                   .rank = rank,
                                   .listens = true,
                                   .reconnect = run::Reconnect::always,
                                   .usual_refresh = 10s},
                                  keeper);
        if (is_run(rank))
            listener.client->start_panel({.has_leftovers = false});
        return listener;
    }

    Command& start_sender(const panel::Value& line) {
        Command& sender = start({.names = first_names_});
        sender.client->give({line.target, line.text});
        sender.client->end(run::Ending::when_shown);
        return sender;
    }

    void deploy() {
        deployed_ = two_rooms(++edition_);
        run::Announcer announcer(pc_port, run::names_of(deployed_, "/rooms.json", ""), now());
        run_for(5s);
        const intelligent::Config screens = display().install(deployed_.content, *deployed_.firmware, now());
        announcer.screens_are_in_place(screens, now());
        run_for(1s);
    }

    run::PacketSocket borrow() {
        std::optional<run::PacketSocket> loan = run::find_holder(pc_port);
        if (!loan)
            loan = run::find_holder(ext_port);
        if (!loan)
            throw std::logic_error("nobody holds the display");
        loan->send(run::OpenPassthrough());
        loan->write_some();
        return std::move(*loan);
    }

    void touch(Point point) {
        display().touch(point, now());
        run_for(1500ms);
    }

    std::string reads(const std::string& name) {
        auto views = display().screen().read_labels();
        const layout::LiveSymbol symbol = deployed_.symbols.live_symbols(name).front();
        return symbol.shape->reading(symbol.view([&](intelligent::ObjectId id) { return views[id]; }), symbol.row);
    }

    sim::DisplayDouble& display() { return dynamic_cast<sim::DisplayDouble&>(*device); }

private:
    int edition_ = 0;
    layout::Compiled deployed_ = two_rooms(0);
    run::Names first_names_ = run::names_of(deployed_, "/rooms.json", "");
};

} // namespace idisp::test
