#pragma once

#include "idisp/run/sharing/board_check.hpp"
#include "idisp/run/sharing/connected_clients.hpp"
#include "idisp/run/sharing/deploys.hpp"
#include "idisp/run/sharing/link.hpp"

namespace idisp::run {

/// Owns a display's panel and its ports, and serves every command that uses them, its own included. It never waits.
/// When it ends, it leaves the panel's state to its clients.
class Holder final : Link::Owner {
public:
    struct Start {
        os::Path port;
        os::Descriptor lock_socket;
        PacketSocket own_client;
        Join own_request;
    };

    /// `deployer` may be null.
    Holder(const Setup& setup, Opener& opener, LayoutDeployer* deployer, Start start, Time now);

    void step(Time now);
    void watch(os::Waiter& waiter, Time now) const;
    void end(Ending ending);
    [[nodiscard]] bool has_ended() const { return !link_ && clients_.is_empty(); }

private:
    // holder.cpp: the display's side
    void port_has_opened(Side side) override;
    void port_is_lost(Side side, const Error& error, Time now) override;
    void port_is_taken() override { end(Ending::at_once); }
    void hear_bytes(Side side, ByteView bytes, Time now) override;
    void hear(const panel::News& news, Time now) override;
    void passthrough_has_broken() override { board_.ask_for_check(); }
    void hear_outcome(panel::Outcome outcome, Time now);
    void assume_reset();
    [[nodiscard]] Time probe_due(const Link& link) const;
    void mind_board(Link& link, Time now);
    void send_next(Link& link, Time now);
    void hand_over(Time now);
    [[nodiscard]] Handover handover(Time now) const;
    [[nodiscard]] bool keeps_values_fresh() const;
    [[nodiscard]] bool is_asking() const;
    [[nodiscard]] bool has_sent_its_last() const;
    [[nodiscard]] bool may_send(const Link& link) const;
    [[nodiscard]] Time may_end_at(const Link& link) const;
    [[nodiscard]] HeldPort::PassthroughRules rules() const;

    // holder_touches.cpp: who gets an event, and when
    void hear_or_hold(const panel::News& news, Time now);
    void release_touches(Time now);
    void hear_event(const panel::Event& heard, Time now);
    using EventFor = std::pair<ConnectedClient*, panel::Event>;
    void pass_on(std::vector<EventFor> deliveries, Time now);

    // holder_brokers.cpp: what clients need for their brokers, and the panel's own sources
    void tell_topics(ConnectedClient& client);
    void choose_subscribers(Time now);
    void tell_status(const Link& link, Time now);
    void feed_own_sources(Time now);
    [[nodiscard]] const panel::Targets& targets_of(const ConnectedClient& client) const;
    [[nodiscard]] Time own_sources_due() const;

    // holder_clients.cpp: what clients and deploys say
    void accept(Side side, Acceptor::Incoming incoming, const PortState& state, Time now) override;
    void make_way_for(Rank rank);
    void serve(ConnectedClient& client, const Packet& packet, Time now);
    [[nodiscard]] panel::OnRefusal on_refusal_for(const ConnectedClient& client) const;
    void take_value(ConnectedClient& client, const panel::Line& line, Time now);
    void take_sign_of_life(ConnectedClient& client, panel::SignOfLife sign, Time now);
    void take_handover(ConnectedClient& client, const Handover& handover, Time now);
    void take_names(ConnectedClient& client, const Names& names, Time now);
    void take_deployed(const Deployed& deployed, Time now);
    void use(const Names& names, Time now);
    void start_panel(ConnectedClient& client, StartPanel start, Time now);
    void stop_panel(ConnectedClient& client, StopPanel stop, Time now);
    void wait_for_all_queued();
    void follow_deploys(DeployFollower& follower, Time now);
    [[nodiscard]] bool concerns_us(const Deploying& deploying) const;

    const Setup& setup_;
    os::Path port_;
    Time started_at_;

    Names names_;       ///< The names that the panel uses.
    Deployed deployed_; ///< The last deploy that anybody has heard of.
    panel::Panel panel_;
    Time inherited_at_;                       ///< The `at` of the last handover that the panel took over.
    std::optional<panel::Message> under_way_; ///< It was sent and has no outcome yet. A probe has no texts.
    bool has_just_probed_ = true;
    bool needs_screen_known_ = true; ///< See `Panel::make_screen_known`.
    Time may_mend_at_;               ///< When a stray write may next cause all values to be sent again.
    Time feed_own_sources_at_;

    BoardCheck board_;
    /// Events, and the redraws between them, that wait for the board to be checked.
    std::deque<std::pair<Time, panel::News>> held_news_;
    Time board_was_fine_at_;         ///< When it last needed no check, or a passthrough was open, as it is for one.
    Time log_heard_at_ = never;      ///< When the log last brought bytes, or had a reason not to.
    bool has_mentioned_log_ = false; ///< The user knows that texts wait for the log's port.
    ConnectedClients clients_;
    std::optional<DeployFollower> follower_;
    std::optional<Link> link_; ///< No value once the panel has been handed over.
    /// Counts the bytes that are not text. No value once an event has shown that the baud rate is right, or the user
    /// has been told to check it.
    std::optional<std::size_t> binary_bytes_ = 0;

    Ending ending_ = Ending::not_yet;
    std::set<panel::Place> last_places_; ///< What is still to be shown before it ends.
    Rank claimed_by_ = Rank::plain;      ///< The rank of the command that it is making way for, if any.
    /// The holder that has made way for this one must find it. If it did not, it would leave the port free for a while,
    /// and touches would be lost.
    Time awaits_predecessor_until_;
};

} // namespace idisp::run
