#pragma once

#include "idisp/run/sharing/holder.hpp"

namespace idisp::run {

/// A command's way to a panel: lines go in, and finished events come out. It joins the panel's holder or, if there is
/// none, runs one itself, and it does so again whenever that ends. It keeps a line only until a holder has taken it.
class Client {
public:
    /// `deployer` may be null.
    Client(Setup setup, Opener& opener, LayoutDeployer* deployer, Time now);
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;

    void give(panel::Line line);
    // These two are not kept: without a holder, they are lost.
    void give(panel::SignOfLife sign) { mention(sign); }
    void report(const panel::Published& published) { mention(published); }
    /// Gives the panel the values of an earlier run, where it has no newer ones.
    void give(panel::State state, Time now) { untaken_.emplace_back(Handover{.state = std::move(state), .at = now}); }
    void give(ClockSetForward jump) { untaken_.emplace_back(jump); }
    /// For `run`. It is done again after each change of the names.
    void start_panel(StartPanel start);
    void stop_panel(StopPanel stop);
    /// Reads its file of names again. Throws if that has errors, and then keeps the old names.
    void read_names_again();
    /// A later `step` returns the answer, a `panel::State`. It includes every line that was given before this call.
    void ask_for_state() { untaken_.emplace_back(AskForState()); }
    /// False while many lines have not been taken, so that the caller should read no more.
    [[nodiscard]] bool has_room() const;

    /// Never waits. Returns what the command is to hear: each `panel::Event`, `Data`, `PortState`, `Topics`,
    /// `DisplayStatus`, `panel::Ask`, `panel::State`, `LastingChange` and `Complaint`.
    std::vector<Packet> step(Time now);
    void watch(os::Waiter& waiter, Time now) const;

    void end(Ending ending);
    [[nodiscard]] bool has_ended() const;
    [[nodiscard]] bool is_holder() const { return holder_ != nullptr; }
    [[nodiscard]] bool has_shown_all() const { return all_shown_; }
    /// How many places still wait for the values that a holder has taken.
    [[nodiscard]] std::size_t places_waiting() const { return joined_ ? joined_->progress.waiting : 0; }

private:
    /// The connection to one holder, and what is known only while that lasts.
    struct Joined {
        PacketSocket holder;
        Time since;
        std::optional<Error> in_use = {}; ///< What to say while the holder has not answered.
        bool has_mentioned_waiting = false;
        std::optional<StopWatcher> stop_watcher = {}; ///< Only for a command that does not listen.
        std::size_t sent = 0;                         ///< How many of the untaken packets it has been sent.
        Progress progress = {};
    };

    void mention(const Packet& packet);
    void seek_holder(Time now);
    void introduce_to(PacketSocket& holder);
    [[nodiscard]] bool may_send_more(const Joined& joined) const;
    void send_untaken(Joined& joined);
    void check_patience(Joined& joined, Time now);
    void hear(Joined& joined, Packet packet, Time now);
    void hear_progress(Joined& joined, const Progress& progress);
    void hear_port(const PortState& state);
    void hear_port_error(const Error& error);
    void hear_deployed(Joined& joined, Deployed deployed);
    void keep_handover(const Joined& joined, Handover handover, Time now);
    void lose_holder(const Joined& joined);
    [[nodiscard]] Join request() const;

    Setup setup_;
    Opener& opener_;
    LayoutDeployer* deployer_;
    os::Path port_;
    Deployed deployed_;
    Time names_read_at_;

    std::unique_ptr<Holder> holder_;
    std::optional<Joined> joined_;
    Time seek_at_;
    Time may_hold_at_; ///< Until then the port is left for a command that has claimed it.

    std::deque<Packet> untaken_; ///< The lines, handovers and requests that no holder has dealt with yet.
    std::size_t untaken_bytes_ = 0;
    bool all_shown_ = true;
    bool has_started_panel_ = false;
    Ending ending_ = Ending::not_yet;

    enum class PortHistory : std::uint8_t { unknown, open, waited_for };
    PortHistory port_history_ = PortHistory::unknown;
    std::vector<Packet> heard_;
};

} // namespace idisp::run
