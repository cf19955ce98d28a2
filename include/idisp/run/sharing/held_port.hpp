#pragma once

#include "idisp/os/background.hpp"
#include "idisp/run/sharing/passthrough.hpp"
#include "idisp/simulator/control.hpp"

namespace idisp::run {

using simulator::OpenPort;

/// An attempt to open a port, which can take seconds.
using Opening = os::Background<OpenPort>;

/// A port that a holder has, with the lock socket at which other commands ask for it. It never waits. Once it has
/// thrown, the port is lost.
class HeldPort {
public:
    HeldPort(const os::Path& path, os::Descriptor lock_socket, Opening opening)
        : acceptor_(std::move(lock_socket), path), opening_(std::move(opening)) {}

    /// True once, when the port has opened.
    bool finish_opening();
    [[nodiscard]] bool is_open() const { return open_.port != nullptr; }
    [[nodiscard]] PortState state() const { return {is_open(), open_.is_instant, open_.simulator}; }
    [[nodiscard]] std::string name() const { return open_.port->name(); }

    // These are for an open port.
    Bytes read(Time now);
    /// Queues the bytes, and writes what the port has room for.
    void write(ByteView bytes, Time now);
    /// Swaps only the open ports. Lock sockets and passthroughs stay, so whoever asks for the PC port gets the one with
    /// the log.
    void swap_port_with(HeldPort& other) { std::swap(open_, other.open_); }
    [[nodiscard]] bool has_unwritten() const { return !unwritten_.empty(); }

    struct PassthroughRules {
        bool may_begin = true;               ///< Whether a new passthrough may begin.
        Duration patience = longest_silence; ///< How long a requester may stay silent.
    };
    /// Serves the requesters of passthroughs, and returns the commands that have come for something else.
    std::vector<Acceptor::Incoming> accept_commands(const PassthroughRules& rules, std::size_t clients, Time now);
    [[nodiscard]] const Passthroughs& passthroughs() const { return passthroughs_; }
    bool take_broken_passthrough() { return passthroughs_.take_broken(); }

    void watch(os::Waiter& waiter, const PassthroughRules& rules, std::size_t clients) const;

private:
    [[nodiscard]] Passthroughs::Conditions conditions_for(const PassthroughRules& rules) const;

    // The order matters: `open_` is destroyed before `passthroughs_` and `acceptor_`, so that the port is already free
    // when another command sees its passthrough or the lock socket close.
    Acceptor acceptor_;
    Passthroughs passthroughs_;
    Opening opening_;
    OpenPort open_;
    Bytes unwritten_;
    Time blocked_at_ = never; ///< When the port counts as blocked, unless it takes some bytes before that.
};

} // namespace idisp::run
