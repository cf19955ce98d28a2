#pragma once

#include "idisp/base/error.hpp"
#include "idisp/protocols/common/sim/device.hpp"

namespace idisp::sim {

/// A simulated display that answers each binary frame as soon as it is whole.
class FramedDouble : public Device {
public:
    [[nodiscard]] bool settled() const final { return uart(Channel::pc).on_wire() == 0; }

protected:
    FramedDouble(LineSettings line, Time start);

    /// Handles what is at the front of `input`, and returns how many bytes that was: 0 if more are needed.
    virtual std::size_t consume(ByteView input, Time now) = 0;

    void reply(ByteView bytes, Time now) { uart(Channel::pc).transmit(bytes, now); }

private:
    void run_until(Time now) final;
    [[nodiscard]] Time next_step() const final { return uart(Channel::pc).next_arrival(); }

    Bytes input_;
    Time last_byte_;
};

/// The error for an event that a simulated display does not know.
Error unknown_event(const Words& event, std::string_view known);

} // namespace idisp::sim
