#pragma once

#include "idisp/panel/saved_state.hpp"
#include "shared_display.hpp"

namespace idisp::test {

/// A house's display, its broker, and the `run --mqtt --state` between them, in virtual time. The broker and the state
/// file are plain models. The names are:
///
///     door     from a retained topic
///     motion   from a topic that is not retained
///     temp     from a retained topic, and stale after 30 s
///     note     from lines
///     pump     a toggle without a source, or on a TOPWAY a number that the user enters
class House : public SharedDisplay {
public:
    explicit House(std::string_view protocol);

    void start_run();
    /// As at SIGTERM.
    void stop_run();
    void kill_run();
    void start_monitor();
    [[nodiscard]] bool is_running() const { return run_ != nullptr; }
    void say(const std::string& name, const std::string& text) { run_->client->give({name, text}); }

    /// A device publishes, whether or not the panel is connected.
    void publish(const std::string& topic, const std::string& payload, bool is_retained);
    void set_network(bool is_up);
    [[nodiscard]] bool is_connected() const { return is_running() && network_is_up_; }
    /// As after a deploy.
    void subscribe();

    void pass(Duration time);
    /// Empty for no value.
    std::string reads(const std::string& name);

private:
    void hear(const run::Packet& packet);
    void deliver(panel::Line message);
    [[nodiscard]] panel::Moment moment() const { return {now(), now().time_since_epoch()}; }

    bool is_topway_;
    layout::Compiled layout_;
    run::Names names_;
    Command* run_ = nullptr;

    bool network_is_up_ = true;
    panel::ConnectionId connection_{1};
    std::map<std::string, std::string> retained_;

    std::string state_file_ = R"({"idisp_state": 1, "values": []})";
    panel::Saving saving_ = panel::Saving::while_running;
    Time save_at_ = never;
};

} // namespace idisp::test
