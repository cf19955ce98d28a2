#pragma once

#include "idisp/serial/open.hpp"
#include "idisp/sim/device.hpp"

namespace idisp::host {

/// One of a simulated display's ports as a pty, behind a link whose name stays the same when it is plugged in again.
class Cable {
public:
    Cable(sim::Device& device, sim::Channel channel, os::Path link);
    Cable(const Cable&) = delete;
    Cable& operator=(const Cable&) = delete;
    ~Cable() { unplug(); }

    [[nodiscard]] const os::Path& link() const { return link_; }

    /// Passes on what programs have written: all of it, or only as much as a UART's driver would queue.
    void take_input(bool all);

    /// Passes on the device's output, and follows it in being plugged in or not. Returns that output.
    Bytes give_output();
    /// The other processes that have its pty open for reading.
    [[nodiscard]] std::vector<int> readers() const;
    [[nodiscard]] sim::Channel channel() const { return channel_; }

    /// Forgets the output that no program has read.
    void discard_output();

    /// Adds what this is waiting for.
    void watch(os::Waiter& waiter, bool with_input) const;

private:
    void plug();
    void unplug();
    [[nodiscard]] bool has_room() const;

    sim::Device& device_;
    sim::Channel channel_;
    os::Path link_;
    std::optional<Pty> pty_;
    Bytes unsent_;
    Time last_taken_;
};

} // namespace idisp::host
