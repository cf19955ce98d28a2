#include "idisp/run/held_port.hpp"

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
    loans_.forward(bytes);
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

void HeldPort::swap_port_with(HeldPort& other) {
    std::swap(open_, other.open_);
}

Loans::Conditions HeldPort::conditions_for(const Lending& lending) const {
    return {
        .port = state(), .may_begin = lending.may_begin, .has_room = !has_unwritten(), .patience = lending.patience};
}

std::vector<Door::Visitor> HeldPort::serve_visitors(const Lending& lending, std::size_t clients, Time now) {
    std::vector<Door::Visitor> others;
    for (Door::Visitor& visitor : door_.admit(clients + loans_.borrowers())) {
        if (std::holds_alternative<Borrow>(visitor.wish))
            loans_.add(std::move(visitor.connection));
        else
            others.push_back(std::move(visitor));
    }
    const Bytes from_borrower = loans_.serve(conditions_for(lending), now);
    write(from_borrower, now);
    return others;
}

void HeldPort::watch(os::Waiter& waiter, const Lending& lending, std::size_t clients) const {
    if (!is_open())
        return waiter.watch(opening_.ends.handle());
    waiter.watch(open_.port->handle());
    if (has_unwritten())
        waiter.watch(open_.port->handle(), os::Interest::writable);
    waiter.wake_at(blocked_at_);
    door_.watch(waiter, clients + loans_.borrowers());
    loans_.watch(waiter, conditions_for(lending));
}

} // namespace idisp::run
