#include "idisp/run/sharing/holder.hpp"

#include "idisp/base/format.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// This many bytes that are not text, without a single event among them, are what a wrong baud rate sounds like.
constexpr std::size_t most_binary_bytes = 128;
/// How long a requester may stay silent while the holder is waiting to end.
constexpr Duration longest_silence_at_the_end = 3s;
/// How long the last values wait for a board that needs a check, while nobody is checking it.
constexpr Duration longest_wait_for_a_check_at_the_end = 15s;

/// A variable that always reads back wrong at first must not keep the line busy.
constexpr Duration mending_interval = 10s;

} // namespace

Holder::Holder(const Setup& setup, Opener& opener, LayoutDeployer* deployer, Start start, Time now)
    : setup_(setup), port_(start.port), started_at_(now), panel_(targets_for(*setup.protocol, setup.settings, {})),
      board_(deployer, setup.reads_log()) {
    ConnectedClient& own = clients_.add(std::move(start.own_client), std::move(start.own_request), Side::main);
    own.is_own = true;
    if (setup.protocol->has_layouts && !port_.empty()) {
        follower_.emplace(port_);
        if (!follower_->can_follow())
            clients_.tell_own(Complaint::warning("too many commands follow displays on this computer, so this one will "
                                                 "not hear of deploys; stop some of them"));
    }
    Link::Owner& owner = *this;
    link_.emplace(setup, opener, port_, std::move(start.lock_socket), owner);
}

void Holder::step(Time now) {
    // Deploys and clients bring the names, so they come before the port, whose bytes may be from new screens already.
    if (follower_)
        follow_deploys(*follower_, now);
    for (ConnectedClient& client : clients_)
        while (const std::optional<Packet> packet = client.socket.receive())
            serve(client, *packet, now);
    choose_subscribers(now);
    if (now >= own_sources_due())
        feed_own_sources(now);
    if (link_) {
        link_->serve(rules(), clients_.size(), now);
        mind_board(*link_, now);
        release_touches(now);
        send_next(*link_, now);
        clients_.report_progress(panel_);
        tell_status(*link_, now);
        if (now >= may_end_at(*link_))
            hand_over(now);
    }
    clients_.flush(now);
}

void Holder::watch(os::Waiter& waiter, Time now) const {
    clients_.watch(waiter);
    if (!link_)
        return;
    link_->watch(waiter, rules(), clients_.size());
    waiter.wake_at(std::min(may_end_at(*link_), own_sources_due()));
    if (follower_)
        follower_->watch(waiter);
    board_.watch(waiter, now);
    if (keeps_values_fresh())
        waiter.wake_at(panel_.next_expiry());
    if (may_send(*link_))
        waiter.wake_at(std::min(panel_.queue().due(link_->session()->pace(now)), probe_due(*link_)));
}

void Holder::port_has_opened(Side side) {
    board_.note_opening(side);
    if (side == Side::main && link_)
        clients_.tell_own(link_->state());
    if (side == Side::log) {
        panel_.hear(panel::Redraw{}); // whoever had the port before may have made the display redraw
        has_mentioned_log_ = false;
    }
}

/// Each client decides for itself whether to wait for the port. The port's lock socket closes with it, so the other
/// commands that came through it are dismissed, and try to reach the port by themselves.
void Holder::port_is_lost(Side side, const Error& error, Time now) {
    if (side == Side::main) {
        assume_reset(); // it may have lost its power too
        board_.ask_for_check();
        if (under_way_) {
            under_way_.reset();
            wait_for_all_queued();
        }
        clients_.tell_own(Complaint::of(error, Complaint::About::port));
    }
    const bool waits_for_log = side == Side::log && link_ && link_->session() != nullptr && board_.is_unchecked();
    if (waits_for_log && !std::exchange(has_mentioned_log_, true))
        clients_.tell_own(Complaint::note(format_text("{}; texts wait until the board can be checked", error.what())));
    const auto came_that_way = [side](const ConnectedClient& client) { return !client.is_own && client.side == side; };
    if (std::none_of(clients_.begin(), clients_.end(), came_that_way))
        return;
    clients_.report_progress(panel_);
    clients_.dismiss(came_that_way, handover(now), now);
}

void Holder::hear_bytes(Side side, ByteView bytes, Time now) {
    board_.hear(side, bytes, now);
    if (side == Side::log)
        log_heard_at_ = now;
    for (ConnectedClient& client : clients_)
        if (client.request.listens && client.side == side)
            client.socket.send(Data{to_bytes(bytes)});

    const bool may_be_replies = is_asking() || (link_ && link_->is_passing_through());
    const bool expects_events = side == Side::main && setup_.listens && !port_.empty();
    if (!binary_bytes_ || may_be_replies || !expects_events)
        return;
    const auto is_binary = [](std::uint8_t byte) { return byte == 0 || byte >= 0x80; };
    *binary_bytes_ += static_cast<std::size_t>(std::count_if(bytes.begin(), bytes.end(), is_binary));
}

void Holder::hear(const panel::News& news, Time now) {
    if (const auto* outcome = std::get_if<panel::Outcome>(&news))
        hear_outcome(*outcome, now);
    else if (!std::holds_alternative<panel::Gap>(news))
        hear_or_hold(news, now);
    else if (clients_.has_listener())
        assume_reset();
}

void Holder::hear_outcome(panel::Outcome outcome, Time now) {
    if (outcome.failure == panel::Failure::not_now && clients_.has_listener()) // the panel will be there for the redraw
        outcome.error.reset();
    const bool is_shown = !outcome.error || outcome.failure == panel::Failure::shortened;
    const Status status = is_shown ? Status::done : outcome.error->status();
    const std::optional<panel::Message> message = std::exchange(under_way_, std::nullopt);
    if (message && message->texts.empty()) // it was a probe
        return;
    if (message) {
        panel_.finish(*message, status, clients_.has_listener());
        if (status == Status::timeout && clients_.has_listener())
            panel_.send_again(*message);
    }
    clients_.note_outcome(outcome);
    if (message && message->texts.front().shows_screen) // loading a page may have queued its values again
        wait_for_all_queued();
    if (!outcome.stray_write.empty() && now >= may_mend_at_) {
        may_mend_at_ = now + mending_interval;
        panel_.hear(panel::Redraw{});
    }
}

/// For a display that may have been reset.
void Holder::assume_reset() {
    panel_.hear(panel::Redraw{});
    needs_screen_known_ = true;
}

/// Only a `run` probes. Other commands send nothing that the user has not asked for.
Time Holder::probe_due(const Link& link) const {
    return clients_.first_running() != nullptr && keeps_values_fresh() ? link.session()->probe_due() : never;
}

void Holder::mind_board(Link& link, Time now) {
    if (binary_bytes_ >= most_binary_bytes) {
        clients_.tell_own(Complaint::note("bytes are arriving, but they are not events; check --baud and --protocol"));
        binary_bytes_.reset();
    }
    if (board_.take_crossing() && link.swap_ports(now))
        clients_.tell_own(Complaint::warning(format_text(
            "the two ports have changed places, so {} is used as the PC port and {} as the ext port; the names in "
            "/dev/serial/by-path stay with their sockets",
            link.name_of(Side::log), link.name_of(Side::main))));
    const bool has_ports = link.session() != nullptr && (link.has_log() || !setup_.reads_log());
    board_.step(has_ports, now);
    if (!board_.is_unchecked() || link.is_passing_through())
        board_was_fine_at_ = now;
    if (ending_ == Ending::when_shown && now >= board_was_fine_at_ + longest_wait_for_a_check_at_the_end)
        end(Ending::soon);
}

/// Whether values are sent again from time to time, and go stale. Not if the holder's own command is the only client
/// and is ending, like one that only sends a few values.
bool Holder::keeps_values_fresh() const {
    return ending_ == Ending::not_yet || clients_.size() > 1;
}

/// Whether the display has yet to answer a message, or a question of the session's own.
bool Holder::is_asking() const {
    return under_way_ || (link_ && link_->session() != nullptr && link_->session()->is_busy());
}

bool Holder::has_sent_its_last() const {
    return ending_ > Ending::when_shown || (ending_ == Ending::when_shown && last_places_.empty());
}

/// The display reads no texts while it carries out a command, and they would pile up in it.
bool Holder::may_send(const Link& link) const {
    const bool is_deploying = follower_ && follower_->deploy_is_under_way();
    const bool is_free =
        link.session() != nullptr && !is_asking() && !link.has_unwritten() && !link.is_wanted_for_passthrough();
    return is_free && !is_deploying && board_.takes_texts() && !has_sent_its_last();
}

HeldPort::PassthroughRules Holder::rules() const {
    return {.may_begin = !is_asking() && !has_sent_its_last(),
            .patience = ending_ > Ending::when_shown ? longest_silence_at_the_end : longest_silence};
}

void Holder::send_next(Link& link, Time now) {
    if (keeps_values_fresh())
        panel_.expire(now);
    if (link.session() != nullptr) {
        const Duration refresh = clients_.chosen_refresh().value_or(setup_.usual_refresh);
        panel_.set_rules(
            {.refresh = keeps_values_fresh() ? refresh : 0s, .keeps_order = link.session()->interval() == 0s});
    }
    std::erase_if(last_places_, [this](const panel::Place& place) { return !panel_.queue().is_waiting(place); });
    if (!may_send(link))
        return;
    if (const ConnectedClient* running = clients_.first_running();
        needs_screen_known_ && running != nullptr && running->own_targets)
        needs_screen_known_ = !panel_.make_screen_known(*running->own_targets, now);
    // Probes and values take turns when both are due, so that busy values do not hide a change of page.
    const panel::Pace pace = link.session()->pace(now);
    const bool values_go_first = has_just_probed_ && now >= panel_.queue().due(pace);
    if (now >= probe_due(link) && !values_go_first) {
        has_just_probed_ = true;
        under_way_ = panel::Message();
        return link.probe(targets_of(*clients_.first_running()).publishes_page(), now);
    }
    const std::optional<panel::Message> message = panel_.take(pace, now);
    if (!message)
        return;
    for (const panel::Text& text : message->texts)
        last_places_.erase(text.place);
    clients_.note_sent(*message);
    has_just_probed_ = false;
    under_way_ = message;
    link.send(*message, now);
}

void Holder::end(Ending ending) {
    if (ending_ == Ending::not_yet && ending == Ending::when_shown)
        last_places_ = panel_.queue().waiting();
    ending_ = std::max(ending_, ending);
}

/// `Time()` means at once. The holder always waits for the outcome of a message that is under way, because a change of
/// page must not be left half done.
Time Holder::may_end_at(const Link& link) const {
    if (is_asking() || !has_sent_its_last())
        return never;
    if (ending_ == Ending::at_once)
        return Time();
    if (link.is_passing_through() || link.has_unwritten())
        return never;
    const bool waits_for_display = ending_ == Ending::when_shown && link.session() != nullptr;
    return std::max(awaits_predecessor_until_, waits_for_display ? link.session()->idle_at() : Time());
}

void Holder::hand_over(Time now) {
    link_.reset();
    follower_.reset();
    clients_.dismiss([](const ConnectedClient&) { return true; }, handover(now), now);
}

Handover Holder::handover(Time now) const {
    return {.state = panel_.state(), .at = now, .claimed_by = claimed_by_, .board_needs_check = board_.is_unchecked()};
}

} // namespace idisp::run
