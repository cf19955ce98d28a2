#pragma once

#include "idisp/base/error.hpp"
#include "idisp/protocols/common/sim/device.hpp"

namespace idisp::sim {

/// A simulated display that answers each binary frame as soon as it is whole. After a reset it is deaf and silent
/// while it starts, and sends the events of that time when it has started.
class FramedDouble : public Device {
public:
    [[nodiscard]] bool settled() const final { return uart(Channel::pc).on_wire() == 0; }

protected:
    FramedDouble(LineSettings line, Time start);

    /// Handles what is at the front of `input`, and returns how many bytes that was: 0 if more are needed.
    virtual std::size_t consume(ByteView input, Time now) = 0;

    /// Forgets what a reset makes the display lose.
    virtual void clear() = 0;

    /// For a command that restarts the display. Its reply still goes out.
    void start_again(Time now);

    void reply(ByteView bytes, Time now) { uart(Channel::pc).transmit(bytes, std::max(now, started_at_)); }

private:
    void restart(Time now) final;
    void run_until(Time now) final;
    [[nodiscard]] Time next_step() const final { return uart(Channel::pc).next_arrival(); }

    Bytes input_;
    Time last_byte_;
    Time started_at_ = Time::min();
};

/// The error for an event that a simulated display does not know.
Error unknown_event(const Words& event, std::string_view known);

} // namespace idisp::sim
