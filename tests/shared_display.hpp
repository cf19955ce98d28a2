#pragma once

#include "idisp/run/sharing/client.hpp"
#include "rig.hpp"

namespace idisp::test {

/// One command on a `SharedDisplay`.
struct Command {
    std::unique_ptr<run::Client> client;
    bool is_stopped = false; ///< As by Ctrl-Z.
    Words events = {};
    Words errors = {};
    std::function<void(const run::Packet&)> hear = {}; ///< If it is set, it gets every packet too.
};

/// A simulated display and the commands that use it, in virtual time. They meet through real sockets. When all of them
/// wait, the clock jumps to the next time at which one wants to wake or the display does something.
class SharedDisplay : public run::Opener {
public:
    explicit SharedDisplay(std::unique_ptr<sim::Device> simulated, std::string_view protocol = "idisplay");

    /// The setup gets this display's protocol and ports.
    Command& start(run::Setup setup, run::LayoutDeployer* keeper = nullptr);
    void kill(const Command& command);
    /// Commands that have ended stay in the list.
    void run_for(Duration time);
    [[nodiscard]] Command* holder();
    [[nodiscard]] Time now() const { return now_; }

    os::Path main_port() override { return ext_port; }
    run::Opening open(const os::Path& port, run::Side side) override;

    const os::Path ext_port = unused_port_name();
    const os::Path pc_port = unused_port_name();
    std::unique_ptr<sim::Device> device;
    /// While this is set, an attempt to open a port never ends.
    bool is_unreachable = false;
    /// While this is set, each port's name leads to the other port.
    bool is_crossed = false;
    /// The commands may hear of what the display does this much later.
    Duration adapter_lag = 20ms;
    std::set<sim::Channel> open_channels;
    std::list<Command> commands;

private:
    void step(Command& command) const;

    const protocols::ProtocolInfo& protocol_;
    Time now_{10s};
    std::list<std::promise<run::OpenPort>> hanging_;
};

} // namespace idisp::test
