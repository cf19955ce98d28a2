#include "idisp/protocols/common/sim/framed_double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::sim {

FramedDouble::FramedDouble(LineSettings line, Time start) : Device(std::move(line), {1024, 0}, start) {}

void FramedDouble::restart(Time now) {
    input_.clear();
    start_again(now);
}

void FramedDouble::start_again(Time now) {
    constexpr Duration time_to_start = 1800ms; // a guess: other programs wait 2 to 3 s
    started_at_ = now + time_to_start;
    clear();
}

void FramedDouble::run_until(Time now) {
    constexpr Duration frame_gap = 200ms; // after which half a frame is forgotten
    Uart& port = uart(Channel::pc);
    while (port.next_arrival() <= now) {
        const Time arrival = port.next_arrival();
        if (arrival - last_byte_ > frame_gap)
            input_.clear();
        last_byte_ = arrival;
        port.settle(arrival);
        append(input_, as_bytes(port.take(port.ring().size())));
        ByteView rest = input_;
        while (!rest.empty() && arrival >= started_at_) {
            const std::size_t used = consume(rest, arrival);
            if (used == 0)
                break;
            rest = rest.subspan(used);
        }
        input_ = arrival >= started_at_ ? to_bytes(rest) : Bytes();
    }
}

Error unknown_event(const Words& event, std::string_view known) {
    return bad_input(format_text("this display has no event {}", quote(join(event, " "))),
                     format_text("it emits: {}", known));
}

} // namespace idisp::sim
