#pragma once

#include "idisp/protocols/common/sim/device.hpp"
#include "idisp/simulator/jack.hpp"

namespace idisp::simulator {

/// Carries the bytes between one of a simulated display's ports and the jack at which programs reach it.
class Cable {
public:
    Cable(sim::Device& device, sim::Channel channel, std::unique_ptr<Jack> jack)
        : device_(device), channel_(channel), jack_(std::move(jack)) {}

    [[nodiscard]] const Jack& jack() const { return *jack_; }
    [[nodiscard]] sim::Channel channel() const { return channel_; }

    /// Passes on what programs have written: all of it, or only as much as a UART's driver would queue.
    void take_input(bool all);

    /// Passes on the device's output, and returns it. Also plugs or unplugs the jack to match the device.
    Bytes give_output();

    /// Forgets the output that no program has read, for an idisp command that has just opened the port.
    void attach();

    /// Adds what this is waiting for.
    void watch(os::Waiter& waiter, bool with_input) const;

private:
    void read_jack(bool all);
    [[nodiscard]] bool has_room() const;

    sim::Device& device_;
    sim::Channel channel_;
    std::unique_ptr<Jack> jack_;
    Bytes unsent_;
    Time last_taken_; ///< When the jack last took some output, or none was waiting.
};

} // namespace idisp::simulator
