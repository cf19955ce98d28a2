#pragma once

#include "idisp/protocols/common/sim/device.hpp"

namespace idisp::sim {

/// Moves only when it is told to.
class VirtualClock final : public Clock {
public:
    [[nodiscard]] Time now() const override { return now_; }
    void advance_to(Time time) { now_ = std::max(now_, time); }

private:
    Time now_;
};

/// A port that is wired to a simulated display in memory. Waiting on it moves the clock, so minutes pass in
/// milliseconds.
class VirtualPort final : public Port {
public:
    VirtualPort(Device& device, VirtualClock& clock, Channel channel = Channel::pc)
        : device_(device), clock_(clock), channel_(channel) {}

    void write(ByteView bytes) override;
    Bytes read(Time deadline) override;
    void discard_input() override { device_.collect(channel_, clock_.now()); }
    bool set_baud(Baud baud) override;
    [[nodiscard]] std::string name() const override { return "the simulator"; }

private:
    void throw_if_unplugged() const;

    Device& device_;
    VirtualClock& clock_;
    Channel channel_;
};

/// Runs the device on from `now` until it has settled, throwing its output away, and returns that time.
Time run_until_settled(Device& device, Time now);

} // namespace idisp::sim
