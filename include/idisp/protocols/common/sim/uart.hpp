#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <deque>

/// The simulated displays. A class such as `DisplayDouble` is a "test double": it stands in for the real one. They do
/// no I/O: bytes and the time go in, and bytes come out.
namespace idisp::sim {

/// A device's end of a serial line. Bytes take their time on the wire, and land in a ring that drops what does
/// not fit.
class Uart {
public:
    Uart(Duration byte_time, std::size_t ring_size) : byte_time_(byte_time), ring_size_(ring_size) {}

    void set_byte_time(Duration byte_time) { byte_time_ = byte_time; }

    /// The computer puts a byte on the wire.
    void accept(std::uint8_t byte, Time now);

    /// Moves what has arrived by `now` into the ring.
    void settle(Time now);

    /// When the next byte on the wire arrives, or `never`.
    [[nodiscard]] Time next_arrival() const { return wire_.empty() ? never : wire_.front().first; }
    [[nodiscard]] Time last_arrival() const { return last_arrival_; }
    [[nodiscard]] std::size_t on_wire() const { return wire_.size(); }
    [[nodiscard]] std::size_t dropped() const { return dropped_; }
    [[nodiscard]] const std::deque<std::uint8_t>& ring() const { return ring_; }

    /// Removes up to `count` bytes from the ring.
    std::string take(std::size_t count);

    /// The length of the ring's first line with its CR, but no more than `most`. Zero if the ring has no CR and fewer
    /// bytes than that.
    [[nodiscard]] std::size_t line_length(std::size_t most) const;

    /// Starts sending at `start`, and returns when the last byte will have left.
    Time transmit(ByteView bytes, Time start);

    /// What the computer has received by `now`.
    Bytes collect(Time now);
    [[nodiscard]] Time next_output() const { return output_.empty() ? never : output_.front().first; }

    /// Loses the ring, and whatever had not left by `now`.
    void reset(Time now);

private:
    Duration byte_time_;
    std::size_t ring_size_;
    std::deque<std::pair<Time, std::uint8_t>> wire_;
    std::deque<std::uint8_t> ring_;
    std::deque<std::pair<Time, Bytes>> output_;
    Time last_arrival_;
    Time last_departure_;
    std::size_t dropped_ = 0;
};

} // namespace idisp::sim
