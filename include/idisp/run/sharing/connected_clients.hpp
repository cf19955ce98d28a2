#pragma once

#include "idisp/run/sharing/setup.hpp"

namespace idisp::run {

/// A client, as its holder knows it.
struct ConnectedClient {
    PacketSocket socket;
    Join request;
    Side side = Side::main; ///< The port whose lock socket it came through.
    bool is_own = false;    ///< It is the holder's own command.

    Names names = {};
    /// The targets of its own file of names. Null if the protocol has layouts, whose names all clients share.
    std::shared_ptr<const panel::Targets> own_targets = {};
    panel::TextWarning warn = {};

    std::set<panel::Place> pending = {}; ///< Where its values are still to be shown.
    bool awaits_outcome = false;         ///< The message that is under way has one of its values.
    bool knows_of_silence = false;       ///< It has been told that the display does not answer.
    bool has_given_values = false;
    Time broker_heard_at = Time::min(); ///< Of its last `panel::SignOfLife`.
    bool stands_by = false; ///< Another client gets the same messages from the same broker, so its own are dropped.
    std::int64_t taken = 0; ///< As in `Progress`.
    std::uint64_t lasting_changes = 0; ///< The panel's count, as far as it has been told.
    std::optional<bool> told_display_works = {};
    Progress told = {}; ///< The last progress that it was sent.

    [[nodiscard]] bool takes_events() const { return request.listens && !request.is_idle; }
    [[nodiscard]] bool is_running() const { return is_run(request.rank) && !request.is_idle; }
    [[nodiscard]] bool has_broker() const { return is_running() && !request.broker.empty(); }
    /// False if its broker is away, or the command has been stopped.
    [[nodiscard]] bool reaches_broker(Time now) const { return now - 2s < broker_heard_at; }
};

/// The connected clients, and which of their values are still waiting to be sent.
class ConnectedClients {
public:
    ConnectedClient& add(PacketSocket socket, Join request, Side side);
    auto begin() { return clients_.begin(); }
    auto end() { return clients_.end(); }
    [[nodiscard]] auto begin() const { return clients_.begin(); }
    [[nodiscard]] auto end() const { return clients_.end(); }
    [[nodiscard]] std::size_t size() const { return clients_.size(); }
    /// False also while a dismissed client is still being sent its handover.
    [[nodiscard]] bool is_empty() const { return clients_.empty() && leaving_.empty(); }

    /// Whether the panel is running, and not only being sent to.
    [[nodiscard]] bool has_listener() const;
    /// Null if no `run` has started its panel.
    [[nodiscard]] const ConnectedClient* first_running() const;
    /// Whether the holder's own command is a `run` that has yet to start its panel, or has stopped it.
    [[nodiscard]] bool own_is_idle() const;
    /// The shortest refresh that any client has chosen. 0 means never, so it counts as the longest.
    [[nodiscard]] std::optional<Duration> chosen_refresh() const;

    void tell_all(const Packet& packet);
    void tell_own(const Packet& packet);
    void note_sent(const panel::Message& message);
    /// An error goes to the clients whose values were in the message. If there are none, it goes to each client that
    /// has given values and either listens or is the holder's own. That the display is silent is said only once.
    void note_outcome(const panel::Outcome& outcome);
    /// Forgets the places that need not be sent any more, and tells each client how far its values are.
    void report_progress(const panel::Panel& panel);

    /// Gives the handover to those that are picked, and lets them go.
    void dismiss(const std::function<bool(const ConnectedClient&)>& is_picked, const Handover& handover, Time now);
    /// Writes what can be written, and forgets those that have gone.
    void flush(Time now);
    void watch(os::Waiter& waiter) const;

private:
    struct Leaving {
        PacketSocket socket;
        Time deadline;
    };

    std::list<ConnectedClient> clients_;
    std::list<Leaving> leaving_;
};

} // namespace idisp::run
