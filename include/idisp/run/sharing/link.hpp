#pragma once

#include "idisp/run/sharing/setup.hpp"

namespace idisp::run {

/// A holder's way to its display: the main port with its session and, for some commands, the log's port. It opens them
/// again when they are lost.
class Link {
public:
    class Owner {
    public:
        virtual ~Owner() = default;
        virtual void port_has_opened(Side side) = 0;
        /// Also called if the port could not be opened.
        virtual void port_is_lost(Side side, const Error& error, Time now) = 0;
        /// Another command has got the main port first.
        virtual void port_is_taken() = 0;
        virtual void hear_bytes(Side side, ByteView bytes, Time now) = 0;
        virtual void hear(const panel::News& news, Time now) = 0;
        virtual void accept(Side side, Acceptor::Incoming incoming, const PortState& state, Time now) = 0;
        virtual void passthrough_has_broken() = 0;
    };

    Link(const Setup& setup, Opener& opener, os::Path main_port, os::Descriptor lock_socket, Owner& owner);

    void serve(const HeldPort::PassthroughRules& rules, std::size_t clients, Time now);
    void watch(os::Waiter& waiter, const HeldPort::PassthroughRules& rules, std::size_t clients) const;
    /// The owner then hears the message's outcome, or else that the port is lost.
    void send(const panel::Message& message, Time now);
    void probe(bool follows_page, Time now);
    /// Tells the session, and every later one.
    void learn(const panel::Project& project);

    /// Takes the two ports the other way round, until either is lost. False unless both are open.
    bool swap_ports(Time now);
    /// The path of the port that is used for this side. After `swap_ports` it is the other side's.
    [[nodiscard]] const os::Path& name_of(Side side) const {
        if (is_crossed_)
            return side == Side::main ? log_.path : main_.path;
        return side == Side::main ? main_.path : log_.path;
    }

    /// Null while the main port is not open.
    [[nodiscard]] const panel::Session* session() const { return session_.get(); }
    [[nodiscard]] PortState state() const { return main_.held ? main_.held->state() : PortState(); }
    [[nodiscard]] bool has_log() const { return log_.is_open(); }
    [[nodiscard]] bool has_unwritten() const;
    [[nodiscard]] bool is_passing_through() const;
    /// Also true while a requester only waits for its turn.
    [[nodiscard]] bool is_wanted_for_passthrough() const;

private:
    /// The port of one side, whether it is open or not.
    struct SidePort {
        Side side;
        os::Path path;
        std::optional<HeldPort> held = {};
        Time retry_at = {};

        [[nodiscard]] bool is_open() const { return held && held->is_open(); }
    };

    [[nodiscard]] bool wants_log() const { return setup_.reads_log() && main_.is_open() && !log_.held; }
    void take_main();
    void take_log(Time now);
    void serve(SidePort& side_port, HeldPort& port, const HeldPort::PassthroughRules& rules, std::size_t clients,
               Time now);
    void start_session(const HeldPort& port, Time now);
    void work_session(Time now);
    void lose(SidePort& side_port, const Error& error, Time now);
    void close(SidePort& side_port, const Error& error, Time now);

    const Setup& setup_;
    Opener& opener_;
    Owner& owner_;
    SidePort main_;
    SidePort log_;
    bool is_crossed_ = false;
    /// To the command that has the log's port, which closes this socket when it has read our `Claim`, or ends.
    std::optional<PacketSocket> claim_;
    std::unique_ptr<panel::Session> session_;
    panel::Project project_;
    std::optional<int> last_page_; ///< So that a change of page is noticed even if the port was away.
};

} // namespace idisp::run
