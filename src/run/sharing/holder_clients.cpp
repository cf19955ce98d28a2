#include "idisp/base/format.hpp"
#include "idisp/run/sharing/holder.hpp"
#include "idisp/serial/address.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A client that has lost its holder tells the next one. If that has run for longer than this, the loss is old news,
/// and is ignored.
constexpr Duration time_to_succeed = 5s;
/// A broker nearby is connected this soon after the start, so that `$broker` need not say "off" first.
constexpr Duration time_to_connect = 300ms;

/// Whether a client keeps the packet until it has been told that a holder has taken it.
bool is_counted(const Packet& packet) {
    return !std::holds_alternative<panel::SignOfLife>(packet) && !std::holds_alternative<panel::Published>(packet) &&
           !std::holds_alternative<Names>(packet) && !std::holds_alternative<Deployed>(packet);
}

} // namespace

void Holder::accept(Side side, Acceptor::Incoming incoming, const PortState& state, Time now) {
    if (const auto* claim = std::get_if<Claim>(&incoming.request))
        return make_way_for(claim->rank);
    const auto* request = std::get_if<Join>(&incoming.request);
    if (request == nullptr)
        return;
    const std::string_view protocol = setup_.protocol->name;
    if (request->protocol != protocol) {
        incoming.socket.send(Complaint{Status::port,
                                       format_text("the port is in use by idisp, for a {} display", protocol),
                                       format_text("give --protocol {}, or stop that command", protocol)});
        return incoming.socket.write_some();
    }
    ConnectedClient& client = clients_.add(std::move(incoming.socket), *request, side);
    awaits_predecessor_until_ = {};
    client.socket.send(state);
    if (deployed_.at != Time())
        client.socket.send(deployed_);
    // What it has sent with its request must be known before the next touch is passed on.
    while (const std::optional<Packet> packet = client.socket.receive())
        serve(client, *packet, now);
    make_way_for(request->rank);
}

void Holder::make_way_for(Rank rank) {
    if (rank <= setup_.rank)
        return;
    claimed_by_ = std::max(claimed_by_, rank);
    end(Ending::soon);
}

void Holder::serve(ConnectedClient& client, const Packet& packet, Time now) {
    if (is_counted(packet))
        ++client.taken;
    if (const auto* line = std::get_if<panel::Line>(&packet))
        take_value(client, *line, now);
    else if (const auto* sign = std::get_if<panel::SignOfLife>(&packet))
        take_sign_of_life(client, *sign, now);
    else if (const auto* published = std::get_if<panel::Published>(&packet))
        panel_.hear(*published, now);
    else if (const auto* handover = std::get_if<Handover>(&packet))
        take_handover(client, *handover, now);
    else if (const auto* names = std::get_if<Names>(&packet))
        take_names(client, *names, now);
    else if (const auto* deployed = std::get_if<Deployed>(&packet))
        take_deployed(*deployed, now);
    else if (std::holds_alternative<AskForState>(packet))
        client.socket.send(panel_.state());
    else if (const auto* start = std::get_if<StartPanel>(&packet))
        start_panel(client, *start, now);
    else if (const auto* stop = std::get_if<StopPanel>(&packet))
        stop_panel(client, *stop, now);
    else if (const auto* jump = std::get_if<ClockSetForward>(&packet))
        panel_.age(jump->read_at, jump->by, now);
}

void Holder::take_sign_of_life(ConnectedClient& client, panel::SignOfLife sign, Time now) {
    client.broker_heard_at = sign.at;
    panel_.hear(sign, now);
}

void Holder::start_panel(ConnectedClient& client, StartPanel start, Time now) {
    client.request.is_idle = false;
    feed_own_sources_at_ = now + time_to_connect;
    if (client.own_targets) { // whoever held the display before may have missed a reset
        panel_.lose_track_of_screen();
        needs_screen_known_ = true;
    }
    panel_.give_first_values(now);
    if (start.has_leftovers)
        panel_.blank_unknown(now, client.own_targets.get());
}

void Holder::stop_panel(ConnectedClient& client, StopPanel stop, Time now) {
    client.request.is_idle = true;
    client.knows_of_silence = false; // it should not wait for a display that does not answer
    if (clients_.first_running() != nullptr)
        return;
    for (const panel::Place& place : panel_.withdraw(stop.withdrawal, now)) {
        client.pending.insert(place);
        last_places_.insert(place);
    }
}

/// While any client listens, a refused value clears its target, so that the old value does not stay on the screen. A
/// command that only sends gets an error either way, so that it can fail.
panel::OnRefusal Holder::on_refusal_for(const ConnectedClient& client) const {
    if (client.request.listens)
        return panel::OnRefusal::clears_and_warns;
    return clients_.has_listener() ? panel::OnRefusal::clears_and_throws : panel::OnRefusal::throws;
}

void Holder::take_value(ConnectedClient& client, const panel::Line& line, Time now) {
    client.has_given_values = true;
    if (client.stands_by && line.connection != panel::ConnectionId::none)
        return;
    try {
        const panel::Sender sender{.warn = client.warn,
                                   .on_refusal = on_refusal_for(client),
                                   .targets = client.own_targets.get(),
                                   .is_alone = !clients_.has_listener(),
                                   .ask = [&](const panel::Ask& ask) { client.socket.send(ask); }};
        const std::vector<panel::Place> places = panel_.set(line, now, sender);
        client.pending.insert(places.begin(), places.end());
    } catch (const panel::UnknownName& error) {
        client.socket.send(Complaint::of(error, Complaint::About::unknown_name));
    } catch (const Error& error) {
        client.socket.send(Complaint::of(error, Complaint::About::line));
    }
}

/// A handover does not say which client gave which value. So a client whose values were not all shown has to wait for
/// every value in the queue.
void Holder::take_handover(ConnectedClient& client, const Handover& handover, Time now) {
    if (handover.is_lost && now > started_at_ + time_to_succeed)
        return;
    if (handover.is_lost) {
        panel_.inherit(handover.state, now, client.own_targets.get());
        panel_.blank_unknown(now, client.own_targets.get());
    } else if (handover.at != inherited_at_) {
        // Every client of the last holder brings the same handover, and a page in it must be shown only once.
        inherited_at_ = handover.at;
        panel_.inherit(handover.state, now, client.own_targets.get());
    }
    if (handover.claimed_by > Rank::plain && clients_.size() == 1)
        awaits_predecessor_until_ = handover.at + time_to_claim;
    if (handover.board_needs_check)
        board_.inherit_need_for_check();
    if (handover.has_pending_values)
        client.pending = panel_.queue().waiting();
}

/// A layout's names are the display's, so the panel has one set: those that were deployed, or else those of the first
/// client that has any. A file of names is only one user's words for places that never move.
void Holder::take_names(ConnectedClient& client, const Names& names, Time now) {
    client.names = names;
    try {
        if (!setup_.protocol->has_layouts) {
            const auto before =
                std::exchange(client.own_targets, targets_for(*setup_.protocol, setup_.settings, names));
            if (before)
                panel_.change_own_targets(*before, *client.own_targets, now);
            if (link_)
                link_->learn(client.own_targets->project());
        }
    } catch (const Error& error) {
        client.socket.send(Complaint::of(error, Complaint::About::command));
    }
    if (setup_.protocol->has_layouts && deployed_.names.is_empty()) {
        const auto first = std::find_if(clients_.begin(), clients_.end(),
                                        [](const ConnectedClient& one) { return !one.names.is_empty(); });
        use(first != clients_.end() ? first->names : Names(), now);
    }
    tell_topics(client);
}

/// After screens that came from no layout, the clients read their own layout files again, and send their names.
void Holder::take_deployed(const Deployed& deployed, Time now) {
    if (deployed.at <= deployed_.at)
        return;
    deployed_ = deployed;
    board_.follow(deployed);
    clients_.tell_all(deployed);
    if (!deployed.names.is_empty())
        use(deployed.names, now);
}

void Holder::use(const Names& names, Time now) {
    if (names == names_)
        return;
    names_ = names;
    try {
        panel_.retarget(targets_for(*setup_.protocol, setup_.settings, names), now);
    } catch (const Error& error) {
        clients_.tell_all(Complaint::warning(format_text("the display's names cannot be read: {}", error.what())));
        panel_.retarget(targets_for(*setup_.protocol, setup_.settings, {}), now);
    }
    wait_for_all_queued();
    for (ConnectedClient& client : clients_)
        tell_topics(client);
}

/// Makes each client that is waiting for a value wait for every value in the queue. This is for when it is no longer
/// known which places are whose.
void Holder::wait_for_all_queued() {
    const std::set<panel::Place> waiting = panel_.queue().waiting();
    for (ConnectedClient& client : clients_) {
        if (client.awaits_outcome || !client.pending.empty())
            client.pending = waiting;
        client.awaits_outcome = false;
    }
    if (ending_ == Ending::when_shown)
        last_places_ = waiting;
}

void Holder::follow_deploys(DeployFollower& follower, Time now) {
    const DeployFollower::News news =
        follower.serve([this](const Deploying& deploying) { return concerns_us(deploying); }, now);
    if (news.deployed)
        take_deployed(*news.deployed, now);
    // Without the PC port's log we cannot see the redraw, so assume that there was one.
    if (news.has_ended && link_ && !link_->has_log())
        panel_.hear(panel::Redraw{});
}

/// If no client knows the PC port, every deploy of a client's layout file is taken to be for this display.
bool Holder::concerns_us(const Deploying& deploying) const {
    const auto is_deployed_to = [&](const os::Path& port) {
        return !deploying.port_key.empty() && deploying.port_key == port_key(port);
    };
    bool knows_pc_port = false;
    bool has_its_layout = false;
    for (const ConnectedClient& client : clients_) {
        if (is_deployed_to(client.request.pc_port))
            return true;
        knows_pc_port = knows_pc_port || !client.request.pc_port.empty();
        if (!client.names.is_empty() && os::real_path(client.names.path) == os::real_path(deploying.layout))
            has_its_layout = true;
    }
    return is_deployed_to(port_) || (has_its_layout && !knows_pc_port);
}

} // namespace idisp::run
