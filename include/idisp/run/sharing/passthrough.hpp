#pragma once

#include "idisp/run/sharing/acceptor.hpp"
#include "idisp/serial/port.hpp"

#include <functional>

/// A command such as `report` or `config deploy` needs a port to itself. If a holder has it, the command requests a
/// passthrough: the holder then sends nothing of its own, and passes the requester's bytes on both ways. So the port
/// stays locked throughout, and no touch is lost.
namespace idisp::run {

/// A requester or a deploy that has nothing else to say sends a `KeepAlive` this often.
constexpr Duration keep_alive_interval = 1s;
/// One that stays silent for this long has been stopped or is stuck.
constexpr Duration longest_silence = 12s;

/// The holder's side: the requesters of one port, who have it one at a time.
class Passthroughs {
public:
    struct Conditions {
        PortState port;
        bool may_begin = true;
        bool has_room = true; ///< For more of the requester's bytes.
        Duration patience = longest_silence;
    };

    void add(PacketSocket requester) { waiting_.push_back(std::move(requester)); }
    /// Passes on what the display has sent.
    void forward(ByteView bytes);
    /// Returns what the requester has written.
    Bytes serve(const Conditions& conditions, Time now);
    void watch(os::Waiter& waiter, const Conditions& conditions) const;

    [[nodiscard]] bool is_passing_through() const { return open_.has_value(); }
    [[nodiscard]] std::size_t requesters() const { return waiting_.size() + (open_ ? 1 : 0); }
    /// Whether, since the last call, a requester that had written has gone or fallen silent without giving the port
    /// back. It may have left the display in the middle of a command.
    bool take_broken() { return std::exchange(is_broken_, false); }

private:
    struct Passthrough {
        PacketSocket requester;
        Time heard_at;
        bool has_written = false;
    };

    Bytes hear(Passthrough& passthrough, const Conditions& conditions, Time now);

    std::list<PacketSocket> waiting_;
    std::optional<Passthrough> open_;
    bool is_broken_ = false;
};

/// A command's turn on a port. Without `passthrough`, it opens the port itself.
struct Turn {
    os::Descriptor lock_socket = {}; ///< Keeps other commands waiting.
    std::unique_ptr<Port> passthrough = {};
    PortState state = {};
};

/// Waits until no other command has the port, or its holder opens a passthrough. Throws at the deadline.
Turn await_turn(const os::Path& port, Time deadline, const std::function<void(const std::string&)>& note);

} // namespace idisp::run
