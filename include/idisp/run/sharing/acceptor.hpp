#pragma once

#include "idisp/run/sharing/packet_socket.hpp"

#include <list>

namespace idisp::run {

/// What a command finds when it asks for a port: the lock socket, which is now its own, or the command that has the
/// lock socket. If both are empty, the port is missing or cannot be shared, and the command should simply try to open
/// it.
struct PortLookup {
    /// A socket that is named after the port. While it is open, other commands come here and leave the port alone.
    os::Descriptor lock_socket = {};
    /// To the command that has the lock socket. One that does not share its port answers nothing, and closes this at
    /// its end.
    std::optional<PacketSocket> holder = {};
};

/// Connects to the command that has the port's lock socket, or else takes the lock socket. It does not wait. Any user
/// can listen under a lock socket's name, so one who may not use the port is passed over, and is told nothing.
PortLookup look_up_port(const os::Path& port);
/// The same, but it never takes the lock socket.
std::optional<PacketSocket> find_holder(const os::Path& port);

/// What to say of a command that keeps us waiting for a port.
Error port_in_use(const os::Path& port, const PacketSocket& holder);
constexpr Duration time_to_mention_waiting = 1s;

/// A holder that is at work may keep others waiting for minutes. One that has been stopped would do so for ever.
class StopWatcher {
public:
    StopWatcher(os::Path port, const PacketSocket& holder, Time now);

    /// An error once the holder has been stopped for a few seconds.
    std::optional<Error> look(Time now);
    [[nodiscard]] Time due() const { return due_; }

private:
    os::Path port_;
    int process_;
    Time due_;
    int times_seen_stopped_ = 0;
};

/// Accepts the connections of commands whose users may use a port, and reads the first request of each.
class Acceptor {
public:
    struct Incoming {
        PacketSocket socket;
        Packet request; ///< Its first packet after the greeting, which says what it has come for.
    };

    Acceptor(os::Descriptor socket, os::Path port) : socket_(std::move(socket)), port_(std::move(port)) {}

    /// With this many connected, further ones wait their turn.
    static constexpr std::size_t most_connections = 200;
    void watch(os::Waiter& waiter, std::size_t connected) const;
    std::vector<Incoming> admit(std::size_t connected);

private:
    void accept_one();
    [[nodiscard]] bool has_room(std::size_t connected) const { return connected + silent_.size() < most_connections; }

    os::Descriptor socket_;
    os::Path port_;
    std::list<PacketSocket> silent_; ///< Those that have not sent their request yet.
};

} // namespace idisp::run
