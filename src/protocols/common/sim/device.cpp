#include "idisp/protocols/common/sim/device.hpp"

#include "idisp/base/error.hpp"

#include <limits>
#include <utility>

namespace idisp::sim {
namespace {

Uart make_uart(const LineSettings& settings, std::size_t ring_size) {
    if (settings.pace == Pace::instant)
        return {0s, std::numeric_limits<std::size_t>::max()};
    return {byte_time(settings.baud), ring_size};
}

/// Hex digits stay hex digits, which is the change that is hardest to notice.
std::uint8_t changed(std::uint8_t byte) {
    return low_byte(byte >= 'A' && byte <= 'F' ? ((byte - 'A') ^ 1) + 'A' : byte ^ 1);
}

} // namespace

Device::Device(LineSettings settings, std::array<std::size_t, 2> ring_sizes, Time start)
    : settings_(std::move(settings)), uarts_{make_uart(settings_, ring_sizes[0]), make_uart(settings_, ring_sizes[1])},
      baud_(settings_.baud) {
    for (const Fault& fault : settings_.faults)
        if (fault.kind == FaultKind::noise && fault.at == 0)
            make_noise(Channel::pc, start);
}

void Device::receive(Channel channel, ByteView bytes, Time now) {
    advance(now);
    if (computer_baud_ && computer_baud_ != baud_)
        return;
    for (const std::uint8_t byte : bytes) {
        if (!plugged_) // a fault can unplug it at any byte
            break;
        if (const auto delivered = apply_faults(byte, channel, now))
            uart(channel).accept(*delivered, now);
    }
    advance(now);
}

std::optional<std::uint8_t> Device::apply_faults(std::uint8_t byte, Channel channel, Time now) {
    ++received_;
    bool lost = false;
    for (const Fault& fault : settings_.faults) {
        if (fault.at != received_)
            continue;
        const Time arrival = std::max(now, uart(channel).last_arrival());
        lost = lost || fault.kind == FaultKind::drop || fault.kind == FaultKind::unplug;
        if (fault.kind == FaultKind::change) {
            byte = changed(byte);
        } else if (fault.kind == FaultKind::noise) {
            make_noise(channel, now);
        } else if (fault.kind == FaultKind::unplug) {
            plugged_ = false;
        } else if (fault.kind == FaultKind::reset) {
            resets_.push_back(arrival);
            advance(now);
        }
    }
    return lost ? std::nullopt : std::optional(byte);
}

void Device::make_noise(Channel channel, Time now) {
    Bytes noise(200);
    auto state = static_cast<std::uint32_t>(received_);
    for (std::uint8_t& byte : noise) {
        state = state * 1664525 + 1013904223; // a simple generator, so that the noise is the same in every run
        byte = low_byte(state >> 24);
    }
    uart(channel).transmit(noise, now);
}

void Device::advance(Time now) {
    for (; !resets_.empty() && resets_.front() <= now; resets_.pop_front()) {
        run_until(resets_.front());
        reset(resets_.front());
    }
    run_until(now);
}

void Device::reset(Time now) {
    for (Uart& line : uarts_)
        line.reset(now);
    restart(now);
}

void Device::set_baud(Baud baud) {
    baud_ = baud;
    if (settings_.pace == Pace::real)
        uart(Channel::pc).set_byte_time(byte_time(baud));
}

Bytes Device::collect(Channel channel, Time now) {
    advance(now);
    return uart(channel).collect(now);
}

Time Device::next_activity() const {
    return std::min({next_step(), next_output(), resets_.empty() ? never : resets_.front()});
}

std::size_t Device::dropped() const {
    return uarts_[0].dropped() + uarts_[1].dropped();
}

void Device::touch(Point /*point*/, Time /*now*/) {
    throw bad_input("this kind of display reports no positions", "see `idisp sim emit --help` for its events");
}

void Device::emit(const Words& /*event*/, Time /*now*/) {
    throw bad_input("this kind of display emits no events on request", "use `idisp sim touch X Y`");
}

const Bitmap& Device::frame() {
    throw bad_input("this kind of display draws from a project that idisp does not have",
                    "`idisp sim state` prints what it holds");
}

Words Device::take_hazards() {
    return std::exchange(hazards_, {});
}

} // namespace idisp::sim
