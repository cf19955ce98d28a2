#include "idisp/run/sharing/acceptor.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/process.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::run {
namespace {

/// A holder takes the first of these that is free. None if the port is missing.
Words socket_names(const os::Path& port) {
    constexpr int spare_names = 7;
    const std::string key = port_key(port);
    if (key.empty())
        return {};
    Words names{"idisp/port/" + key};
    for (int spare = 1; spare <= spare_names; ++spare)
        names.push_back(format_text("idisp/port/{}/{}", key, spare));
    return names;
}

std::optional<PacketSocket> holder_at(const Words& names, const os::Path& port) {
    for (const std::string& name : names) {
        os::Descriptor socket = os::connect_by_name(name);
        if (socket && peer_may_use_port(socket.handle(), port))
            return PacketSocket(std::move(socket));
    }
    return std::nullopt;
}

} // namespace

std::optional<PacketSocket> find_holder(const os::Path& port) {
    return holder_at(socket_names(port), port);
}

PortLookup look_up_port(const os::Path& port) {
    const Words names = socket_names(port);
    if (std::optional<PacketSocket> holder = holder_at(names, port))
        return {.holder = std::move(holder)};
    for (const std::string& name : names) {
        os::Descriptor lock_socket = os::listen_by_name(name);
        if (!lock_socket)
            continue;
        // Another command may have taken another name at the same moment. At least one of the two sees that here.
        Words others = names;
        std::erase(others, name);
        if (std::optional<PacketSocket> holder = holder_at(others, port))
            return {.holder = std::move(holder)};
        return {.lock_socket = std::move(lock_socket)};
    }
    return {};
}

Error port_in_use(const os::Path& port, const PacketSocket& holder) {
    return {Status::port,
            format_text("the port {} is in use by idisp (process {})", port, os::peer_process(holder.handle())),
            "try again when that command has ended"};
}

StopWatcher::StopWatcher(os::Path port, const PacketSocket& holder, Time now)
    : port_(std::move(port)), process_(os::peer_process(holder.handle())), due_(now + 1s) {}

std::optional<Error> StopWatcher::look(Time now) {
    constexpr int most_looks = 3;
    if (now < due_)
        return std::nullopt;
    due_ = now + 1s;
    times_seen_stopped_ = os::is_stopped(process_) ? times_seen_stopped_ + 1 : 0;
    if (times_seen_stopped_ < most_looks)
        return std::nullopt;
    return Error(Status::port,
                 format_text("the port {} is in use by idisp (process {}), which has been stopped", port_, process_),
                 format_text("let it go on with `fg` or `kill -CONT {}`, or end it", process_));
}

void Acceptor::watch(os::Waiter& waiter, std::size_t connected) const {
    if (has_room(connected))
        waiter.watch(socket_.handle());
    for (const PacketSocket& socket : silent_)
        socket.watch(waiter);
}

void Acceptor::accept_one() {
    os::Descriptor accepted = os::accept_from(socket_.handle());
    if (!accepted)
        return;
    const bool is_allowed = peer_may_use_port(accepted.handle(), port_);
    PacketSocket socket(std::move(accepted));
    if (!is_allowed)
        socket.send(Complaint{Status::port, "no permission to use the port", "join the port's group"});
    socket.write_some();
    if (is_allowed)
        silent_.push_back(std::move(socket));
}

std::vector<Acceptor::Incoming> Acceptor::admit(std::size_t connected) {
    if (socket_ && has_room(connected))
        accept_one();
    std::vector<Incoming> incoming;
    for (auto at = silent_.begin(); at != silent_.end();) {
        std::optional<Packet> request = at->receive();
        const bool stays = !request && at->is_open();
        if (request)
            incoming.push_back({std::move(*at), std::move(*request)});
        at = stays ? std::next(at) : silent_.erase(at);
    }
    return incoming;
}

} // namespace idisp::run
