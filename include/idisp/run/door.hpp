#pragma once

#include "idisp/run/connection.hpp"

#include <list>

namespace idisp::run {

/// What a command finds when it asks for a port: the door, which is now its own, or the command that has the door. If
/// both are empty, the port is missing or cannot be shared, and the command should simply try to open it.
struct Meeting {
    /// A socket that is named after the port. While it is open, other commands come here and leave the port alone.
    os::Descriptor door = {};
    /// To the command that has the door. One that does not share its port answers nothing, and closes this at its end.
    std::optional<Connection> holder = {};
};

/// Connects to the command that has the port's door, or else takes the door. It does not wait. Any user can listen
/// under a door's name, so one who may not use the port is passed over, and is told nothing.
Meeting meet(const os::Path& port);
/// The same, but it never takes the door.
std::optional<Connection> find_holder(const os::Path& port);

/// What to say of a command that keeps us waiting for a port.
Error port_in_use(const os::Path& port, const Connection& holder);
constexpr Duration time_to_mention_waiting = 1s;

/// A holder that is at work may keep others waiting for minutes. One that has been stopped would do so for ever.
class StopWatcher {
public:
    StopWatcher(os::Path port, const Connection& holder, Time now);

    /// An error once the holder has been stopped for a few seconds.
    std::optional<Error> look(Time now);
    [[nodiscard]] Time due() const { return due_; }

private:
    os::Path port_;
    int process_;
    Time due_;
    int times_seen_stopped_ = 0;
};

/// Lets in the commands whose users may use a port, and hears what each has come for.
class Door {
public:
    struct Visitor {
        Connection connection;
        Packet wish; ///< Its first packet after the greeting, which says what it has come for.
    };

    Door(os::Descriptor socket, os::Path port) : socket_(std::move(socket)), port_(std::move(port)) {}

    /// With this many inside, further ones wait their turn.
    static constexpr std::size_t most_visitors = 200;
    void watch(os::Waiter& waiter, std::size_t inside) const;
    std::vector<Visitor> admit(std::size_t inside);

private:
    void accept_one();
    [[nodiscard]] bool has_room(std::size_t inside) const { return inside + silent_.size() < most_visitors; }

    os::Descriptor socket_;
    os::Path port_;
    std::list<Connection> silent_; ///< Those that have not said their wish yet.
};

} // namespace idisp::run
