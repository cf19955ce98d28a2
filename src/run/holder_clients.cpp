#include "idisp/base/format.hpp"
#include "idisp/run/holder.hpp"
#include "idisp/serial/address.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A client that has lost its holder tells the next one. If that has run for longer than this, the loss is old news,
/// and is ignored.
constexpr Duration time_to_succeed = 5s;

} // namespace

void Holder::receive_visitor(Side side, Door::Visitor visitor, const PortState& state, Time now) {
    if (const auto* claim = std::get_if<Claim>(&visitor.wish))
        return make_way_for(claim->rank);
    const auto* wish = std::get_if<Join>(&visitor.wish);
    if (wish == nullptr)
        return;
    const std::string_view protocol = setup_.protocol->name;
    if (wish->protocol != protocol) {
        visitor.connection.send(Complaint{Status::port,
                                          format_text("the port is in use by idisp, for a {} display", protocol),
                                          format_text("give --protocol {}, or stop that command", protocol)});
        return visitor.connection.write_some();
    }
    Member& member = members_.add(std::move(visitor.connection), *wish, side);
    member.connection.send(state);
    if (deployed_.at != Time())
        member.connection.send(deployed_);
    // What it has sent with its wish must be known before the next touch is passed on.
    while (const std::optional<Packet> packet = member.connection.receive())
        serve(member, *packet, now);
    make_way_for(wish->rank);
}

void Holder::make_way_for(Rank rank) {
    if (rank <= setup_.rank)
        return;
    claimed_by_ = std::max(claimed_by_, rank);
    end(Ending::soon);
}

void Holder::serve(Member& member, const Packet& packet, Time now) {
    if (const auto* line = std::get_if<panel::Line>(&packet))
        take_value(member, *line, now);
    else if (const auto* sign = std::get_if<panel::SignOfLife>(&packet))
        take_sign_of_life(member, *sign, now);
    else if (const auto* published = std::get_if<panel::Published>(&packet))
        panel_.hear(*published, now);
    else if (const auto* legacy = std::get_if<Legacy>(&packet))
        take_legacy(member, *legacy, now);
    else if (const auto* names = std::get_if<Names>(&packet))
        take_names(member, *names, now);
    else if (const auto* deployed = std::get_if<Deployed>(&packet))
        take_deployed(*deployed, now);
    else if (std::holds_alternative<AskForState>(packet))
        tell_state(member);
    else if (const auto* start = std::get_if<StartPanel>(&packet))
        start_panel(member, *start, now);
    else if (const auto* stop = std::get_if<StopPanel>(&packet))
        stop_panel(member, *stop, now);
    else if (const auto* jump = std::get_if<ClockSetForward>(&packet))
        age_saved_values(member, *jump, now);
}

void Holder::take_sign_of_life(Member& member, panel::SignOfLife sign, Time now) {
    member.broker_heard_at = sign.at;
    panel_.hear(sign, now);
}

void Holder::age_saved_values(Member& member, ClockSetForward jump, Time now) {
    ++member.taken;
    panel_.age(jump.read_at, jump.by, now);
}

void Holder::start_panel(Member& member, StartPanel start, Time now) {
    ++member.taken;
    member.wish.is_idle = false;
    if (member.terms) { // whoever held the display before may have missed a reset
        panel_.doubt_screen();
        needs_screen_known_ = true;
    }
    panel_.give_first_values(now);
    if (start.has_leftovers)
        panel_.blank_unknown(now, member.terms.get());
}

void Holder::stop_panel(Member& member, StopPanel stop, Time now) {
    ++member.taken;
    member.wish.is_idle = true;
    member.knows_of_silence = false; // it should not wait for a display that does not answer
    if (members_.first_running() != nullptr)
        return;
    for (const panel::Place& place : panel_.withdraw(stop.withdrawal, now)) {
        member.owed.insert(place);
        last_places_.insert(place);
    }
}

void Holder::tell_state(Member& member) {
    ++member.taken;
    member.connection.send(panel_.state());
}

/// While any client listens, a refused value clears its target, so that the old value does not stay on the screen. A
/// command that only sends gets an error either way, so that it can fail.
panel::OnRefusal Holder::on_refusal_for(const Member& member) const {
    if (member.wish.listens)
        return panel::OnRefusal::clears_and_warns;
    return members_.has_listener() ? panel::OnRefusal::clears_and_throws : panel::OnRefusal::throws;
}

void Holder::take_value(Member& member, const panel::Line& line, Time now) {
    ++member.taken;
    member.has_given_values = true;
    if (member.stands_by && line.connection != panel::ConnectionId::none)
        return;
    try {
        const panel::Sender sender{
            .warn = member.warn, .on_refusal = on_refusal_for(member), .terms = member.terms.get()};
        const std::vector<panel::Place> places = panel_.set(line, now, sender);
        member.owed.insert(places.begin(), places.end());
    } catch (const panel::UnknownName& error) {
        member.connection.send(Complaint::of(error, Complaint::About::unknown_name));
    } catch (const Error& error) {
        member.connection.send(Complaint::of(error, Complaint::About::line));
    }
}

/// A legacy does not say which client gave which value. So a client whose values were not all shown has to wait for
/// every value in the queue.
void Holder::take_legacy(Member& member, const Legacy& legacy, Time now) {
    ++member.taken;
    if (legacy.is_lost && now > started_at_ + time_to_succeed)
        return;
    if (legacy.is_lost) {
        panel_.inherit(legacy.state, now, member.terms.get());
        panel_.blank_unknown(now, member.terms.get());
    } else if (legacy.at != inherited_at_) {
        // Every client of the last holder brings the same legacy, and a page in it must be shown only once.
        inherited_at_ = legacy.at;
        panel_.inherit(legacy.state, now, member.terms.get());
    }
    if (legacy.board_is_in_doubt)
        board_.inherit_doubt();
    if (legacy.owes_values)
        member.owed = panel_.queue().waiting();
}

/// A layout's names are the display's, so the panel has one set: those that were deployed, or else those of the first
/// member that has any. A file of names is only one user's words for places that never move.
void Holder::take_names(Member& member, const Names& names, Time now) {
    member.names = names;
    try {
        if (!setup_.protocol->has_layouts) {
            const auto before = std::exchange(member.terms, targets_for(*setup_.protocol, setup_.settings, names));
            if (before)
                panel_.change_terms(*before, *member.terms, now);
        }
    } catch (const Error& error) {
        member.connection.send(Complaint::of(error, Complaint::About::command));
    }
    if (setup_.protocol->has_layouts && deployed_.names.is_empty()) {
        const auto first =
            std::find_if(members_.begin(), members_.end(), [](const Member& one) { return !one.names.is_empty(); });
        use(first != members_.end() ? first->names : Names(), now);
    }
    tell_topics(member);
}

/// After screens that came from no layout, the clients read their own layout files again, and send their names.
void Holder::take_deployed(const Deployed& deployed, Time now) {
    if (deployed.at <= deployed_.at)
        return;
    deployed_ = deployed;
    board_.follow(deployed);
    members_.tell_all(deployed);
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
        members_.tell_all(Complaint::warning(format_text("the display's names cannot be read: {}", error.what())));
        panel_.retarget(targets_for(*setup_.protocol, setup_.settings, {}), now);
    }
    owe_all_that_waits();
    for (Member& member : members_)
        tell_topics(member);
}

void Holder::tell_topics(Member& member) {
    const panel::Targets& terms = member.terms ? *member.terms : panel_.targets();
    if (member.wish.listens)
        member.connection.send(Topics{terms.sources().filters()});
}

/// Makes each client that is waiting for a value wait for every value in the queue. This is for when it is no longer
/// known which places are whose.
void Holder::owe_all_that_waits() {
    const std::set<panel::Place> waiting = panel_.queue().waiting();
    for (Member& member : members_) {
        if (member.awaits_outcome || !member.owed.empty())
            member.owed = waiting;
        member.awaits_outcome = false;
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
    for (const Member& member : members_) {
        if (is_deployed_to(member.wish.pc_port))
            return true;
        knows_pc_port = knows_pc_port || !member.wish.pc_port.empty();
        if (!member.names.is_empty() && os::real_path(member.names.path) == os::real_path(deploying.layout))
            has_its_layout = true;
    }
    return is_deployed_to(port_) || (has_its_layout && !knows_pc_port);
}

} // namespace idisp::run
