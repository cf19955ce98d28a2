#include "idisp/run/sharing/held_port.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::run {

bool HeldPort::finish_opening() {
    if (is_open() || !opening_.has_ended())
        return false;
    open_ = opening_.result.get();
    opening_ = {};
    return true;
}

Bytes HeldPort::read(Time now) {
    Bytes bytes = open_.port->read(now);
    passthroughs_.forward(bytes);
    return bytes;
}

void HeldPort::write(ByteView bytes, Time now) {
    append(unwritten_, bytes);
    if (unwritten_.empty())
        return;
    const std::size_t count = open_.port->write_some(unwritten_);
    unwritten_.erase(unwritten_.begin(), unwritten_.begin() + static_cast<std::ptrdiff_t>(count));
    if (unwritten_.empty())
        blocked_at_ = never;
    else if (count > 0 || blocked_at_ == never)
        blocked_at_ = now + longest_blocked_write;
    if (now >= blocked_at_)
        throw blocked_port(name());
}

Passthroughs::Conditions HeldPort::conditions_for(const PassthroughRules& rules) const {
    return {.port = state(), .may_begin = rules.may_begin, .has_room = !has_unwritten(), .patience = rules.patience};
}

std::vector<Acceptor::Incoming> HeldPort::accept_commands(const PassthroughRules& rules, std::size_t clients,
                                                          Time now) {
    std::vector<Acceptor::Incoming> others;
    for (Acceptor::Incoming& incoming : acceptor_.admit(clients + passthroughs_.requesters())) {
        if (std::holds_alternative<OpenPassthrough>(incoming.request))
            passthroughs_.add(std::move(incoming.socket));
        else
            others.push_back(std::move(incoming));
    }
    const Bytes passed_through = passthroughs_.serve(conditions_for(rules), now);
    write(passed_through, now);
    return others;
}

void HeldPort::watch(os::Waiter& waiter, const PassthroughRules& rules, std::size_t clients) const {
    if (!is_open())
        return waiter.watch(opening_.ends.handle());
    waiter.watch(open_.port->handle());
    if (has_unwritten())
        waiter.watch(open_.port->handle(), os::Interest::writable);
    waiter.wake_at(blocked_at_);
    acceptor_.watch(waiter, clients + passthroughs_.requesters());
    passthroughs_.watch(waiter, conditions_for(rules));
}

} // namespace idisp::run
