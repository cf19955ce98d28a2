#include "idisp/protocols/common/sim/virtual_port.hpp"

#include "idisp/base/error.hpp"

namespace idisp::sim {
namespace {

/// A computer sees its port no more often than this, as through USB.
constexpr Duration frame_time = 1ms;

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
        device_.collect(channel_ == Channel::pc ? Channel::ext : Channel::pc, clock_.now()); // nobody listens there
        clock_.advance_to(std::min(deadline, std::max(device_.next_activity(), clock_.now() + frame_time)));
    }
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
        now = std::max(device.next_activity(), now + frame_time);
    }
}

} // namespace idisp::sim
