#include "idisp/run/members.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A client that has not taken its legacy by then has been stopped.
constexpr Duration time_to_part = 1s;

} // namespace

Member& Members::add(Connection connection, Join wish, Side side) {
    members_.push_back({.connection = std::move(connection), .wish = std::move(wish), .side = side});
    Member& member = members_.back();
    member.warn = panel::once_for_each_kind(
        [&member](const std::string& text) { member.connection.send(Complaint::warning(text)); });
    return member;
}

bool Members::has_listener() const {
    return std::any_of(members_.begin(), members_.end(), [](const Member& member) { return member.wish.listens; });
}

const Member* Members::first_running() const {
    const auto found = std::find_if(members_.begin(), members_.end(), std::mem_fn(&Member::is_running));
    return found != members_.end() ? &*found : nullptr;
}

bool Members::own_is_idle() const {
    return std::any_of(members_.begin(), members_.end(),
                       [](const Member& one) { return one.is_own && one.wish.is_idle; });
}

std::optional<Duration> Members::chosen_refresh() const {
    std::optional<Duration> shortest;
    for (const Member& member : members_) {
        const std::optional<Duration> chosen = member.wish.refresh;
        if (!chosen)
            continue;
        const bool is_never_so_far = !shortest || shortest == 0s;
        if (is_never_so_far || (chosen > 0s && chosen < shortest))
            shortest = chosen;
    }
    return shortest;
}

void Members::tell_all(const Packet& packet) {
    for (Member& member : members_)
        member.connection.send(packet);
}

void Members::tell_own(const Packet& packet) {
    for (Member& member : members_)
        if (member.is_own)
            member.connection.send(packet);
}

void Members::note_sent(const panel::Message& message) {
    for (Member& member : members_)
        for (const panel::Text& text : message.texts)
            if (member.owed.erase(text.place) > 0)
                member.awaits_outcome = true;
}

void Members::note_outcome(const panel::Outcome& outcome) {
    const std::optional<Error>& error = outcome.error;
    const bool is_awaited =
        std::any_of(members_.begin(), members_.end(), [](const Member& member) { return member.awaits_outcome; });
    for (Member& member : members_) {
        const bool stays = member.is_own || member.wish.listens;
        const bool is_concerned = is_awaited ? member.awaits_outcome : member.has_given_values && stays;
        const bool is_silence = error && error->status() == Status::timeout;
        const bool is_old_news = is_silence && member.knows_of_silence;
        member.knows_of_silence = is_silence && (is_old_news || is_concerned);
        if (!outcome.stray_write.empty() && (is_concerned || member.is_running()))
            member.warn(outcome.stray_write, outcome.stray_write);
        if (error && is_concerned && !is_old_news)
            member.connection.send(Complaint::of(*error, Complaint::About::display));
        member.awaits_outcome = false;
    }
}

void Members::report_progress(const panel::Panel& panel) {
    for (Member& member : members_) {
        if (member.wish.listens && member.lasting_changes != panel.lasting_changes())
            member.connection.send(LastingChange());
        member.lasting_changes = panel.lasting_changes();
        std::erase_if(member.owed, [&](const panel::Place& place) { return !panel.queue().is_waiting(place); });
        const bool all_shown = member.owed.empty() && !member.awaits_outcome;
        const Progress progress{
            .taken = member.taken, .all_shown = all_shown, .waiting = member.owed.size(), .screen = panel.screen()};
        if (progress == member.told)
            continue;
        member.told = progress;
        member.connection.send(progress);
    }
}

void Members::dismiss(const std::function<bool(const Member&)>& is_picked, const Legacy& legacy, Time now) {
    for (Member& member : members_) {
        if (!is_picked(member))
            continue;
        member.connection.send(legacy);
        parting_.push_back({.connection = std::move(member.connection), .deadline = now + time_to_part});
    }
    members_.remove_if(is_picked);
}

void Members::flush(Time now) {
    for (Member& member : members_)
        member.connection.write_some();
    members_.remove_if([](const Member& member) { return !member.connection.is_open(); });
    for (Parting& parting : parting_)
        parting.connection.write_some();
    parting_.remove_if(
        [&](const Parting& parting) { return !parting.connection.has_unsent() || now >= parting.deadline; });
}

void Members::watch(os::Waiter& waiter) const {
    for (const Member& member : members_)
        member.connection.watch(waiter);
    for (const Parting& parting : parting_) {
        parting.connection.watch(waiter, Connection::Reading::paused);
        waiter.wake_at(parting.deadline);
    }
}

} // namespace idisp::run
