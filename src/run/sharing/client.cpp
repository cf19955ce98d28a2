#include "idisp/run/sharing/client.hpp"

#include "idisp/base/format.hpp"

namespace idisp::run {
namespace {

constexpr std::size_t most_untaken = 256;
constexpr std::size_t most_untaken_bytes = std::size_t{1} << 18;
/// How often a client without a holder looks for one.
constexpr Duration seek_interval = 2ms;
/// How often it looks for a port, if none was named and none has been found.
constexpr Duration search_interval = 250ms;
/// A client that gets its handover later than this was stopped, and the display has probably moved on.
constexpr Duration oldest_handover = 5s;

std::size_t text_size(const Packet& packet) {
    const auto* line = std::get_if<panel::Line>(&packet);
    return line != nullptr ? line->text.size() : 0;
}

} // namespace

Client::Client(Setup setup, Opener& opener, LayoutDeployer* deployer, Time now)
    : setup_(std::move(setup)), opener_(opener), deployer_(deployer), names_read_at_(now) {}

void Client::give(panel::Line line) {
    untaken_bytes_ += line.text.size();
    untaken_.emplace_back(std::move(line));
    all_shown_ = false;
}

void Client::mention(const Packet& packet) {
    if (!joined_ || !joined_->holder.has_room())
        return;
    joined_->holder.send(packet);
    joined_->holder.write_some();
}

void Client::start_panel(StartPanel start) {
    has_started_panel_ = true;
    untaken_.emplace_back(start);
}

void Client::stop_panel(StopPanel stop) {
    has_started_panel_ = false;
    untaken_.emplace_back(stop);
    all_shown_ = false;
}

void Client::read_names_again() {
    Names names = read_names(*setup_.protocol, setup_.settings, setup_.names.path, "");
    if (names == setup_.names)
        return;
    setup_.names = std::move(names);
    if (joined_)
        joined_->holder.send(setup_.names);
    start_panel({});
}

bool Client::has_room() const {
    return untaken_.size() < most_untaken && untaken_bytes_ < most_untaken_bytes;
}

void Client::end(Ending ending) {
    ending_ = std::max(ending_, ending);
    if (holder_ && (untaken_.empty() || ending_ > Ending::when_shown))
        holder_->end(ending_);
}

bool Client::has_ended() const {
    return !holder_ && (ending_ > Ending::when_shown || (ending_ == Ending::when_shown && all_shown_));
}

std::vector<Packet> Client::step(Time now) {
    if (!joined_ && !holder_ && !has_ended() && now >= seek_at_)
        seek_holder(now);
    if (joined_)
        send_untaken(*joined_);
    if (holder_) {
        holder_->step(now);
        if (holder_->has_ended())
            holder_.reset();
    }
    while (joined_) { // a handover ends it
        std::optional<Packet> packet = joined_->holder.receive();
        if (!packet)
            break;
        hear(*joined_, std::move(*packet), now);
    }
    if (joined_ && !joined_->holder.is_open()) {
        lose_holder(*joined_);
        joined_.reset();
        seek_at_ = now + seek_interval;
    }
    if (joined_)
        check_patience(*joined_, now);
    end(ending_); // our own holder may be new, or may have taken the last line only now
    if (has_ended())
        joined_.reset();
    return std::exchange(heard_, {});
}

void Client::watch(os::Waiter& waiter, Time now) const {
    if (holder_)
        holder_->watch(waiter, now);
    if (!joined_) {
        if (!holder_ && !has_ended())
            waiter.wake_at(seek_at_);
        return;
    }
    joined_->holder.watch(waiter);
    if (may_send_more(*joined_))
        waiter.wake_at(now);
    if (joined_->in_use && !joined_->has_mentioned_waiting)
        waiter.wake_at(joined_->since + time_to_mention_waiting);
    if (joined_->stop_watcher)
        waiter.wake_at(joined_->stop_watcher->due());
    if (joined_->in_use && setup_.patience)
        waiter.wake_at(joined_->since + *setup_.patience);
}

Join Client::request() const {
    return {.protocol = std::string(setup_.protocol->name),
            .rank = setup_.rank,
            .listens = setup_.listens,
            .refresh = setup_.refresh,
            .pc_port = setup_.pc_port.value_or(""),
            .is_idle = is_run(setup_.rank) && !has_started_panel_,
            .broker = setup_.broker};
}

void Client::seek_holder(Time now) {
    try {
        if (port_.empty())
            port_ = opener_.main_port();
    } catch (const Error& error) {
        seek_at_ = now + search_interval;
        return hear_port_error(error);
    }
    const bool may_hold = now >= may_hold_at_;
    PortLookup found = may_hold ? look_up_port(port_) : PortLookup{.holder = find_holder(port_)};
    if (found.holder) {
        may_hold_at_ = {}; // the claim is over, so the port may be taken as soon as this holder has left it
        const Error in_use = port_in_use(port_, *found.holder);
        found.holder->send(request());
        introduce_to(*found.holder);
        joined_ = Joined{.holder = std::move(*found.holder), .since = now, .in_use = in_use};
        if (!setup_.listens)
            joined_->stop_watcher.emplace(port_, joined_->holder, now);
    } else if (may_hold) {
        auto [near, far] = connect_to_self();
        Holder::Start start{.port = port_,
                            .lock_socket = std::move(found.lock_socket),
                            .own_client = std::move(far),
                            .own_request = request()};
        holder_ = std::make_unique<Holder>(setup_, opener_, deployer_, std::move(start), now);
        introduce_to(near);
        joined_ = Joined{.holder = std::move(near), .since = now};
    } else {
        seek_at_ = now + seek_interval;
    }
}

void Client::introduce_to(PacketSocket& holder) {
    if (deployed_.at != Time())
        holder.send(deployed_);
    if (!setup_.names.is_empty())
        holder.send(setup_.names);
}

bool Client::may_send_more(const Joined& joined) const {
    return joined.sent < std::min(untaken_.size(), most_untaken) && joined.holder.has_room();
}

void Client::send_untaken(Joined& joined) {
    for (; may_send_more(joined); ++joined.sent)
        joined.holder.send(untaken_[joined.sent]);
    joined.holder.write_some();
}

void Client::check_patience(Joined& joined, Time now) {
    const std::optional<Error> stopped = joined.stop_watcher ? joined.stop_watcher->look(now) : std::nullopt;
    if (stopped && (joined.in_use || !all_shown_))
        heard_.emplace_back(Complaint::of(*stopped, Complaint::About::command));
    if (!joined.in_use)
        return;
    if (now >= joined.since + time_to_mention_waiting && !std::exchange(joined.has_mentioned_waiting, true))
        heard_.emplace_back(Complaint::note(format_text("{}; waiting for it", joined.in_use->what())));
    if (setup_.patience && now >= joined.since + *setup_.patience)
        heard_.emplace_back(Complaint::of(*joined.in_use, Complaint::About::command));
}

void Client::hear(Joined& joined, Packet packet, Time now) {
    const auto* complaint = std::get_if<Complaint>(&packet);
    if (complaint != nullptr && complaint->about == Complaint::About::port) {
        hear_port_error(complaint->error());
    } else if (const auto* state = std::get_if<PortState>(&packet)) {
        joined.in_use.reset();
        hear_port(*state);
    } else if (const auto* progress = std::get_if<Progress>(&packet)) {
        hear_progress(joined, *progress);
    } else if (auto* deployed = std::get_if<Deployed>(&packet)) {
        hear_deployed(joined, std::move(*deployed));
        if (has_started_panel_)
            start_panel({.has_leftovers = false});
    } else if (auto* handover = std::get_if<Handover>(&packet)) {
        keep_handover(joined, std::move(*handover), now);
        joined_.reset();
    } else {
        heard_.push_back(std::move(packet));
    }
}

void Client::hear_progress(Joined& joined, const Progress& progress) {
    for (auto taken = joined.progress.taken; taken < progress.taken && joined.sent > 0; ++taken) {
        untaken_bytes_ -= text_size(untaken_.front());
        untaken_.pop_front();
        --joined.sent;
    }
    joined.progress = progress;
    if (untaken_.empty())
        all_shown_ = progress.all_shown;
}

void Client::hear_port(const PortState& state) {
    if (port_history_ == PortHistory::waited_for)
        heard_.emplace_back(Complaint::note(port_ + " is back"));
    port_history_ = PortHistory::open;
    heard_.emplace_back(state);
}

void Client::hear_port_error(const Error& error) {
    const bool is_first_attempt = port_history_ == PortHistory::unknown;
    const bool may_wait =
        setup_.reconnect == Reconnect::always || (setup_.reconnect == Reconnect::once_it_was_open && !is_first_attempt);
    if (!may_wait || error.status() != Status::port) {
        heard_.emplace_back(Complaint::of(error, Complaint::About::command));
        return;
    }
    if (port_history_ == PortHistory::waited_for)
        return;
    port_history_ = PortHistory::waited_for;
    heard_.emplace_back(
        Complaint::note(format_text("{}; waiting for it{}", error.what(), is_first_attempt ? "" : " to return")));
    heard_.emplace_back(PortState());
    heard_.emplace_back(DisplayStatus{.works = false});
}

/// Screens that came from no layout, such as those of a stream file, bring no names. They may well have been compiled
/// from a newer version of our own layout file, so read that again.
void Client::hear_deployed(Joined& joined, Deployed deployed) {
    deployed_ = std::move(deployed);
    if (!deployed_.names.is_empty() || setup_.names.path.empty() || deployed_.at <= names_read_at_)
        return;
    names_read_at_ = deployed_.at;
    try {
        os::refuse_special_file(setup_.names.path);
        setup_.names = read_names(*setup_.protocol, setup_.settings, setup_.names.path, setup_.names.firmware);
    } catch (const Error& error) {
        heard_.emplace_back(Complaint::warning(
            format_text("the display has new screens, whose names cannot be read: {}", error.what())));
        setup_.names.text.clear();
    }
    joined.holder.send(setup_.names);
}

void Client::keep_handover(const Joined& joined, Handover handover, Time now) {
    if (now > handover.at + oldest_handover)
        return lose_holder(joined);
    if (setup_.rank < handover.claimed_by)
        may_hold_at_ = now + time_to_claim;
    handover.has_pending_values = !joined.progress.all_shown;
    untaken_.emplace_front(std::move(handover));
}

/// The holder was killed, or has dropped us because we did not read. What only it knew is gone.
void Client::lose_holder(const Joined& joined) {
    if (joined.in_use) // it never let us join, so nothing is lost
        return;
    const std::string cause = format_text("lost the command that held {}", port_);
    if (joined.progress.all_shown)
        heard_.emplace_back(Complaint::note(cause + ", and the values that it had"));
    else
        heard_.emplace_back(Complaint{Status::port, cause + ", and the last values may not have been shown",
                                      "send them again", Complaint::About::display});
    if (untaken_.empty()) // nothing is left to wait for
        all_shown_ = true;
    untaken_.emplace_front(Handover{.state = {.screen = joined.progress.screen}, .is_lost = true});
}

} // namespace idisp::run
