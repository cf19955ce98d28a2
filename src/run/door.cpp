#include "idisp/run/door.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/process.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::run {
namespace {

/// A holder takes the first of these that is free. None if the port is missing.
Words door_names(const os::Path& port) {
    constexpr int spare_names = 7;
    const std::string key = port_key(port);
    if (key.empty())
        return {};
    Words names{"idisp/port/" + key};
    for (int spare = 1; spare <= spare_names; ++spare)
        names.push_back(format_text("idisp/port/{}/{}", key, spare));
    return names;
}

std::optional<Connection> holder_at(const Words& names, const os::Path& port) {
    for (const std::string& name : names) {
        os::Descriptor socket = os::connect_by_name(name);
        if (socket && peer_may_use_port(socket.handle(), port))
            return Connection(std::move(socket));
    }
    return std::nullopt;
}

} // namespace

std::optional<Connection> find_holder(const os::Path& port) {
    return holder_at(door_names(port), port);
}

Meeting meet(const os::Path& port) {
    const Words names = door_names(port);
    if (std::optional<Connection> holder = holder_at(names, port))
        return {.holder = std::move(holder)};
    for (const std::string& name : names) {
        os::Descriptor door = os::listen_by_name(name);
        if (!door)
            continue;
        // Another command may have taken another name at the same moment. At least one of the two sees that here.
        Words others = names;
        std::erase(others, name);
        if (std::optional<Connection> holder = holder_at(others, port))
            return {.holder = std::move(holder)};
        return {.door = std::move(door)};
    }
    return {};
}

Error port_in_use(const os::Path& port, const Connection& holder) {
    return {Status::port,
            format_text("the port {} is in use by idisp (process {})", port, os::peer_process(holder.handle())),
            "try again when that command has ended"};
}

StopWatcher::StopWatcher(os::Path port, const Connection& holder, Time now)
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

void Door::watch(os::Waiter& waiter, std::size_t inside) const {
    if (has_room(inside))
        waiter.watch(socket_.handle());
    for (const Connection& connection : silent_)
        connection.watch(waiter);
}

void Door::accept_one() {
    os::Descriptor socket = os::accept_from(socket_.handle());
    if (!socket)
        return;
    const bool is_allowed = peer_may_use_port(socket.handle(), port_);
    Connection connection(std::move(socket));
    if (!is_allowed)
        connection.send(Complaint{Status::port, "no permission to use the port", "join the port's group"});
    connection.write_some();
    if (is_allowed)
        silent_.push_back(std::move(connection));
}

std::vector<Door::Visitor> Door::admit(std::size_t inside) {
    if (socket_ && has_room(inside))
        accept_one();
    std::vector<Visitor> visitors;
    for (auto at = silent_.begin(); at != silent_.end();) {
        std::optional<Packet> wish = at->receive();
        const bool stays = !wish && at->is_open();
        if (wish)
            visitors.push_back({std::move(*at), std::move(*wish)});
        at = stays ? std::next(at) : silent_.erase(at);
    }
    return visitors;
}

} // namespace idisp::run
