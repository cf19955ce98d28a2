#include "idisp/protocols/common/sim/virtual_port.hpp"

#include "idisp/base/error.hpp"

namespace idisp::sim {
namespace {

/// A computer sees its port no more often than this, as through USB.
constexpr Duration poll_interval = 1ms;

} // namespace

void VirtualPort::write(ByteView bytes) {
    throw_if_unplugged();
    device_.receive(channel_, bytes, clock_.now());
}

Bytes VirtualPort::read(Time deadline) {
    throw_if_unplugged();
    for (;;) {
        Bytes bytes = device_.collect(channel_, clock_.now());
        if (!bytes.empty() || clock_.now() >= deadline)
            return bytes;
        const Channel other = channel_ == Channel::pc ? Channel::ext : Channel::pc;
        device_.collect(other, clock_.now()); // thrown away, as nobody listens there
        const Time next_poll = std::max(device_.next_activity(), clock_.now() + poll_interval);
        clock_.advance_to(std::min(deadline, next_poll));
    }
}

bool VirtualPort::set_baud(Baud baud) {
    device_.set_computer_baud(baud);
    return true;
}

void VirtualPort::throw_if_unplugged() const {
    if (!device_.plugged())
        throw Error(Status::port, "lost the port: the simulator was unplugged", "plug it in again");
}

Time run_until_settled(Device& device, Time now) {
    for (;;) {
        device.collect(Channel::pc, now);
        device.collect(Channel::ext, now);
        if (device.settled() || device.next_activity() == never)
            return now;
        now = std::max(device.next_activity(), now + poll_interval);
    }
}

} // namespace idisp::sim
