#include "idisp/run/sharing/connected_clients.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A client that has not taken its handover by then has been stopped.
constexpr Duration time_to_leave = 1s;

} // namespace

ConnectedClient& ConnectedClients::add(PacketSocket socket, Join request, Side side) {
    clients_.push_back({.socket = std::move(socket), .request = std::move(request), .side = side});
    ConnectedClient& client = clients_.back();
    client.warn =
        panel::once_for_each_kind([&client](const std::string& text) { client.socket.send(Complaint::warning(text)); });
    return client;
}

bool ConnectedClients::has_listener() const {
    return std::any_of(clients_.begin(), clients_.end(),
                       [](const ConnectedClient& client) { return client.request.listens; });
}

const ConnectedClient* ConnectedClients::first_running() const {
    const auto found = std::find_if(clients_.begin(), clients_.end(), std::mem_fn(&ConnectedClient::is_running));
    return found != clients_.end() ? &*found : nullptr;
}

bool ConnectedClients::own_is_idle() const {
    return std::any_of(clients_.begin(), clients_.end(),
                       [](const ConnectedClient& one) { return one.is_own && one.request.is_idle; });
}

std::optional<Duration> ConnectedClients::chosen_refresh() const {
    std::optional<Duration> shortest;
    for (const ConnectedClient& client : clients_) {
        const std::optional<Duration> chosen = client.request.refresh;
        if (!chosen)
            continue;
        const bool is_never_so_far = !shortest || shortest == 0s;
        if (is_never_so_far || (chosen > 0s && chosen < shortest))
            shortest = chosen;
    }
    return shortest;
}

void ConnectedClients::tell_all(const Packet& packet) {
    for (ConnectedClient& client : clients_)
        client.socket.send(packet);
}

void ConnectedClients::tell_own(const Packet& packet) {
    for (ConnectedClient& client : clients_)
        if (client.is_own)
            client.socket.send(packet);
}

void ConnectedClients::note_sent(const panel::Message& message) {
    for (ConnectedClient& client : clients_)
        for (const panel::Text& text : message.texts)
            if (client.pending.erase(text.place) > 0)
                client.awaits_outcome = true;
}

void ConnectedClients::note_outcome(const panel::Outcome& outcome) {
    const std::optional<Error>& error = outcome.error;
    const bool is_told_once = outcome.failure != panel::Failure::other;
    const bool is_awaited = std::any_of(clients_.begin(), clients_.end(),
                                        [](const ConnectedClient& client) { return client.awaits_outcome; });
    for (ConnectedClient& client : clients_) {
        const bool stays = client.is_own || client.request.listens;
        const bool is_concerned = is_awaited ? client.awaits_outcome : client.has_given_values && stays;
        const bool is_silence = error && error->status() == Status::timeout;
        const bool is_old_news = is_silence && client.knows_of_silence;
        client.knows_of_silence = is_silence && (is_old_news || is_concerned);
        if (!outcome.stray_write.empty() && (is_concerned || client.is_running()))
            client.warn(outcome.stray_write, outcome.stray_write);
        if (error && is_told_once && (is_concerned || client.is_running()))
            client.socket.send(Complaint::of(*error, Complaint::About::unknown_name));
        else if (error && is_concerned && !is_old_news)
            client.socket.send(Complaint::of(*error, Complaint::About::display));
        client.awaits_outcome = false;
    }
}

void ConnectedClients::report_progress(const panel::Panel& panel) {
    for (ConnectedClient& client : clients_) {
        if (client.request.listens && client.lasting_changes != panel.lasting_changes())
            client.socket.send(LastingChange());
        client.lasting_changes = panel.lasting_changes();
        std::erase_if(client.pending, [&](const panel::Place& place) { return !panel.queue().is_waiting(place); });
        const bool all_shown = client.pending.empty() && !client.awaits_outcome;
        const Progress progress{
            .taken = client.taken, .all_shown = all_shown, .waiting = client.pending.size(), .screen = panel.screen()};
        if (progress == client.told)
            continue;
        client.told = progress;
        client.socket.send(progress);
    }
}

void ConnectedClients::dismiss(const std::function<bool(const ConnectedClient&)>& is_picked, const Handover& handover,
                               Time now) {
    for (ConnectedClient& client : clients_) {
        if (!is_picked(client))
            continue;
        client.socket.send(handover);
        leaving_.push_back({.socket = std::move(client.socket), .deadline = now + time_to_leave});
    }
    clients_.remove_if(is_picked);
}

void ConnectedClients::flush(Time now) {
    for (ConnectedClient& client : clients_)
        client.socket.write_some();
    clients_.remove_if([](const ConnectedClient& client) { return !client.socket.is_open(); });
    for (Leaving& leaving : leaving_)
        leaving.socket.write_some();
    leaving_.remove_if([&](const Leaving& leaving) { return !leaving.socket.has_unsent() || now >= leaving.deadline; });
}

void ConnectedClients::watch(os::Waiter& waiter) const {
    for (const ConnectedClient& client : clients_)
        client.socket.watch(waiter);
    for (const Leaving& leaving : leaving_) {
        leaving.socket.watch(waiter, PacketSocket::Reading::paused);
        waiter.wake_at(leaving.deadline);
    }
}

} // namespace idisp::run
