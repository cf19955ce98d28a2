#include "idisp/run/sharing/passthrough.hpp"

#include "idisp/base/format.hpp"

namespace idisp::run {

void Passthroughs::forward(ByteView bytes) {
    if (open_ && !bytes.empty())
        open_->requester.send(Data{to_bytes(bytes)});
}

Bytes Passthroughs::serve(const Conditions& conditions, Time now) {
    Bytes written = open_ ? hear(*open_, conditions, now) : Bytes();
    for (PacketSocket& requester : waiting_)
        requester.receive(); // only to notice if it has gone
    waiting_.remove_if([](const PacketSocket& requester) { return !requester.is_open(); });
    if (!open_ && !waiting_.empty() && conditions.may_begin) {
        open_ = Passthrough{.requester = std::move(waiting_.front()), .heard_at = now};
        waiting_.pop_front();
        open_->requester.send(conditions.port);
    }
    if (open_)
        open_->requester.write_some();
    return written;
}

/// Returns the bytes of at most one packet that the requester has written. Ends the passthrough if it is over.
Bytes Passthroughs::hear(Passthrough& passthrough, const Conditions& conditions, Time now) {
    Bytes written;
    if (!conditions.has_room) {
        passthrough.heard_at = now; // we are not reading, so the requester does not count as silent
        return written;
    }
    while (written.empty()) {
        const std::optional<Packet> packet = passthrough.requester.receive();
        if (!packet)
            break;
        passthrough.heard_at = now;
        if (std::holds_alternative<ClosePassthrough>(*packet)) {
            open_.reset();
            return written;
        }
        if (std::holds_alternative<Discard>(*packet))
            passthrough.requester.send(Discard());
        if (const auto* data = std::get_if<Data>(&*packet))
            written = data->bytes;
    }
    passthrough.has_written = passthrough.has_written || !written.empty();
    const bool is_silent = now >= passthrough.heard_at + conditions.patience;
    if (is_silent) {
        const std::string cause =
            format_text("the command that had lent the port took it back, as this one did not use it for {:g} s",
                        to_seconds(conditions.patience));
        passthrough.requester.send(
            Complaint{Status::port, cause, "run it again, and do not pause it or leave it waiting"});
        passthrough.requester.write_some();
    }
    if (is_silent || !passthrough.requester.is_open()) {
        is_broken_ = is_broken_ || passthrough.has_written;
        open_.reset();
    }
    return written;
}

void Passthroughs::watch(os::Waiter& waiter, const Conditions& conditions) const {
    for (const PacketSocket& requester : waiting_)
        requester.watch(waiter);
    if (!open_ && !waiting_.empty() && conditions.may_begin)
        waiter.wake_at({});
    if (!open_)
        return;
    open_->requester.watch(waiter, conditions.has_room ? PacketSocket::Reading::on : PacketSocket::Reading::paused);
    waiter.wake_at(open_->heard_at + conditions.patience);
}

} // namespace idisp::run
