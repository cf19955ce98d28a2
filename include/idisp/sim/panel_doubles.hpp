#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/base/error.hpp"
#include "idisp/sim/device.hpp"
#include "idisp/text/font.hpp"

#include <memory>

namespace idisp::sim {

/// Emits `page N`, `value ID N` and `text ID TEXT`.
std::unique_ptr<Device> make_winstar(LineSettings line, ByteOrder order, Time start = {});

/// Emits `key PAGE ID`, `touch X Y` (both pressed and then released, or as a last word says), `value ADDRESS N`
/// and `text ADDRESS TEXT`.
std::unique_ptr<Device> make_topway(LineSettings line, Charset charset, bool acknowledges, Time start = {});

/// With real timing it draws more slowly than the line delivers, into a small buffer.
std::unique_ptr<Device> make_cells(LineSettings line, const Font& font, Time start = {});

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
