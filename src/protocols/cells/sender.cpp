#include "idisp/protocols/cells/cells.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

namespace idisp::cells {
namespace {

constexpr std::uint8_t nearly_full = 0xFF;
constexpr std::uint8_t recovered = 0xFE;

/// The display's buffer size is unknown, so bursts are small: then few bytes are still on their way when it sends FF.
constexpr std::size_t burst_size = 8 * record_size;
constexpr Duration stop_check_interval = 100ms;
/// How long after the last byte we still listen for an FF.
constexpr Duration feedback_delay = 30ms;

} // namespace

Sender::Sender(Port& port, const Clock& clock, Duration byte_time, Duration timeout,
               std::function<bool()> stop_requested)
    : port_(port), clock_(clock), writer_(port, clock, byte_time), timeout_(timeout),
      stop_requested_(std::move(stop_requested)) {}

std::size_t Sender::send(ByteView records) {
    std::size_t sent = 0;
    while (sent < records.size()) {
        idle_until(writer_.drained(burst_size));
        await_room();
        if (stop_requested_())
            break;
        const ByteView burst = records.subspan(sent, std::min(burst_size, records.size() - sent));
        writer_.write(burst);
        sent += burst.size();
    }
    return sent;
}

void Sender::idle_until(Time time) {
    do
        listen(time);
    while (clock_.now() < time && !stop_requested_());
}

void Sender::finish() {
    idle_until(writer_.drained() + feedback_delay);
    await_room();
}

void Sender::listen(Time deadline) {
    for (const std::uint8_t byte : port_.read(std::min(deadline, clock_.now() + stop_check_interval)))
        if (byte == nearly_full || byte == recovered)
            paused_ = byte == nearly_full;
}

void Sender::await_room() {
    const Time deadline = clock_.now() + timeout_;
    while (paused_ && !stop_requested_()) {
        if (clock_.now() >= deadline)
            throw Error(Status::timeout,
                        format_text("the display on {} asked for a pause (FF) and did not end it (FE) within {:g} s",
                                    port_.name(), to_seconds(timeout_)),
                        "reset the display, and check --baud");
        listen(deadline);
    }
}

} // namespace idisp::cells
