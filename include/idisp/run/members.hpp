#pragma once

#include "idisp/run/setup.hpp"

namespace idisp::run {

/// A client, as its holder knows it.
struct Member {
    Connection connection;
    Join wish;
    Side side = Side::main; ///< The port whose door it came through.
    bool is_own = false;    ///< It is the holder's own command.

    Names names = {};
    /// The targets of its own file of names. Null if the protocol has layouts, whose names all clients share.
    std::shared_ptr<const panel::Targets> terms = {};
    panel::TextWarning warn = {};

    std::set<panel::Place> owed = {}; ///< Where its values are still to be shown.
    bool awaits_outcome = false;      ///< The message that is under way has one of its values.
    bool knows_of_silence = false;    ///< It has been told that the display does not answer.
    bool has_given_values = false;
    Time broker_heard_at = Time::min(); ///< Of its last `panel::SignOfLife`.
    bool stands_by = false; ///< Another member gets the same messages from the same broker, so its own are dropped.
    std::int64_t taken = 0; ///< As in `Progress`.
    std::uint64_t lasting_changes = 0; ///< The panel's count, as far as it has been told.
    Progress told = {};                ///< The last progress that it was sent.

    [[nodiscard]] bool takes_events() const { return wish.listens && !wish.is_idle; }
    [[nodiscard]] bool is_running() const { return is_run(wish.rank) && !wish.is_idle; }
    /// False if its broker is away, or the command has been stopped.
    [[nodiscard]] bool reaches_broker(Time now) const { return now - 2s < broker_heard_at; }
};

/// The connected clients, and which of their values are still waiting to be sent.
class Members {
public:
    Member& add(Connection connection, Join wish, Side side);
    auto begin() { return members_.begin(); }
    auto end() { return members_.end(); }
    [[nodiscard]] auto begin() const { return members_.begin(); }
    [[nodiscard]] auto end() const { return members_.end(); }
    [[nodiscard]] std::size_t size() const { return members_.size(); }
    /// False also while a dismissed member is still being sent its legacy.
    [[nodiscard]] bool is_empty() const { return members_.empty() && parting_.empty(); }

    /// Whether the panel is running, and not only being sent to.
    [[nodiscard]] bool has_listener() const;
    /// Null if no `run` has started its panel.
    [[nodiscard]] const Member* first_running() const;
    /// Whether the holder's own command is a `run` that has yet to start its panel, or has stopped it.
    [[nodiscard]] bool own_is_idle() const;
    /// The shortest refresh that any member has chosen. 0 means never, so it counts as the longest.
    [[nodiscard]] std::optional<Duration> chosen_refresh() const;

    void tell_all(const Packet& packet);
    void tell_own(const Packet& packet);
    void note_sent(const panel::Message& message);
    /// An error goes to the members whose values were in the message. If there are none, it goes to each member that
    /// has given values and either listens or is the holder's own. That the display is silent is said only once.
    void note_outcome(const panel::Outcome& outcome);
    /// Forgets the places that need not be sent any more, and tells each member how far its values are.
    void report_progress(const panel::Panel& panel);

    /// Gives the legacy to those that are picked, and lets them go.
    void dismiss(const std::function<bool(const Member&)>& is_picked, const Legacy& legacy, Time now);
    /// Writes what can be written, and forgets those that have gone.
    void flush(Time now);
    void watch(os::Waiter& waiter) const;

private:
    struct Parting {
        Connection connection;
        Time deadline;
    };

    std::list<Member> members_;
    std::list<Parting> parting_;
};

} // namespace idisp::run
