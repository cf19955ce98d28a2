// What a holder tells its clients for their brokers, and how it feeds the panel's own sources.
#include "idisp/base/date_time.hpp"
#include "idisp/run/sharing/holder.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A board that works logs a line every few seconds.
constexpr Duration longest_silence_of_log = 10s;

/// Whether the two get the same messages, and make the same values of them.
bool subscribe_alike(const ConnectedClient& one, const ConnectedClient& other) {
    return one.request.broker == other.request.broker && (!one.own_targets || one.names.text == other.names.text);
}

} // namespace

const panel::Targets& Holder::targets_of(const ConnectedClient& client) const {
    return client.own_targets ? *client.own_targets : panel_.targets();
}

void Holder::tell_topics(ConnectedClient& client) {
    if (!client.request.listens)
        return;
    const panel::Sources& sources = targets_of(client).sources();
    std::set<panel::Ask> asks;
    for (const panel::Device& device : sources.devices())
        asks.insert(device.asks.begin(), device.asks.end());
    Topics topics{.sources = sources.filters(), .asks = {asks.begin(), asks.end()}};
    // A broker allows one connection for each id, so of clients that are alike, only the first gets it.
    const auto is_alike = [&](const ConnectedClient& other) { return subscribe_alike(other, client); };
    if (&*std::find_if(clients_.begin(), clients_.end(), is_alike) == &client)
        topics.identity = targets_of(client).identity();
    client.socket.send(topics);
}

void Holder::tell_status(const Link& link, Time now) {
    if (link.is_passing_through() || link.state().is_instant)
        log_heard_at_ = std::max(log_heard_at_, now);
    const bool log_is_silent = now - longest_silence_of_log >= log_heard_at_;
    const bool answers = link.session() != nullptr && !link.session()->is_silent(now) && !log_is_silent;
    const bool works = answers && board_.takes_texts();
    for (ConnectedClient& client : clients_)
        if (client.request.listens && std::exchange(client.told_display_works, works) != works)
            client.socket.send(DisplayStatus{works});
}

/// If two clients passed on each message, a chart would get each point twice. One that takes over subscribes again, so
/// that retained messages confirm the other's values.
void Holder::choose_subscribers(Time now) {
    for (auto client = clients_.begin(); client != clients_.end(); ++client) {
        const auto does_its_work = [&](const ConnectedClient& other) {
            return other.is_running() && other.reaches_broker(now) && subscribe_alike(other, *client);
        };
        const bool stood_by = std::exchange(client->stands_by, std::any_of(clients_.begin(), client, does_its_work));
        if (stood_by && !client->stands_by)
            tell_topics(*client);
    }
}

Time Holder::own_sources_due() const {
    const auto needs_them = [this](const ConnectedClient& client) {
        return client.is_running() && !targets_of(client).sources().own().empty();
    };
    return std::any_of(clients_.begin(), clients_.end(), needs_them) ? feed_own_sources_at_ : never;
}

/// This is done at the start of each second, so that a clock also follows a change of the computer's time or its zone.
void Holder::feed_own_sources(Time now) {
    const auto calendar = std::chrono::system_clock::now();
    feed_own_sources_at_ = now + (1s - calendar.time_since_epoch() % 1s);
    panel::Circumstances circumstances{.local_time = local_time(calendar)};
    for (const ConnectedClient& client : clients_) {
        circumstances.has_broker = circumstances.has_broker || client.has_broker();
        circumstances.reaches_broker = circumstances.reaches_broker || client.reaches_broker(now);
    }
    for (const ConnectedClient& client : clients_)
        if (client.is_running())
            panel_.feed_own_sources(circumstances, now, {.warn = client.warn, .targets = client.own_targets.get()});
}

} // namespace idisp::run
