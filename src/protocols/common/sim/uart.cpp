#include "idisp/protocols/common/sim/uart.hpp"

#include "idisp/base/bytes.hpp"

#include <algorithm>

namespace idisp::sim {

void Uart::accept(std::uint8_t byte, Time now) {
    last_arrival_ = std::max(last_arrival_, now) + byte_time_;
    wire_.emplace_back(last_arrival_, byte);
}

void Uart::settle(Time now) {
    for (; !wire_.empty() && wire_.front().first <= now; wire_.pop_front()) {
        if (ring_.size() < ring_size_)
            ring_.push_back(wire_.front().second);
        else
            ++dropped_;
    }
}

std::string Uart::take(std::size_t count) {
    std::string bytes;
    for (; count > 0 && !ring_.empty(); --count, ring_.pop_front())
        bytes += static_cast<char>(ring_.front());
    return bytes;
}

std::size_t Uart::line_length(std::size_t most) const {
    std::size_t length = 0;
    for (const std::uint8_t byte : ring_)
        if (++length == most || byte == '\r')
            return length;
    return 0;
}

Time Uart::transmit(ByteView bytes, Time start) {
    constexpr std::size_t packet = 64; // as a USB adapter hands them on
    last_departure_ = std::max(last_departure_, start);
    while (!bytes.empty()) {
        const ByteView part = bytes.first(std::min(packet, bytes.size()));
        last_departure_ += times(byte_time_, part.size());
        output_.emplace_back(last_departure_, to_bytes(part));
        bytes = bytes.subspan(part.size());
    }
    return last_departure_;
}

Bytes Uart::collect(Time now) {
    Bytes bytes;
    for (; next_output() <= now; output_.pop_front())
        append(bytes, output_.front().second);
    return bytes;
}

void Uart::reset(Time now) {
    settle(now);
    ring_.clear();
    while (!output_.empty() && output_.back().first > now)
        output_.pop_back();
    last_departure_ = now;
}

} // namespace idisp::sim
