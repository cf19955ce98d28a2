// Which clients get an event, which of them publishes it, and when.
#include "idisp/run/sharing/holder.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// A touch that has waited this long for the board to be checked is dropped. Nobody expects it any more.
constexpr Duration longest_wait_for_a_check = 20s;

} // namespace

/// On another's board, an id may mean anything. Before the first deploy no check is due, and nobody waits for one.
void Holder::hear_or_hold(const panel::News& news, Time now) {
    const auto* event = std::get_if<panel::Event>(&news);
    const bool is_being_checked = !board_.takes_texts() && !clients_.own_is_idle();
    if (!held_news_.empty() || (event != nullptr && is_being_checked))
        held_news_.emplace_back(now, news);
    else if (event != nullptr)
        hear_event(*event, now);
    else
        panel_.hear(std::get<panel::Redraw>(news));
}

void Holder::release_touches(Time now) {
    const bool takes_texts = board_.takes_texts(); // asked once, as the deployer's thread may end its check at any time
    const bool was_wrong_board = takes_texts && board_.take_wrong_screens();
    bool has_dropped = false;
    while (!held_news_.empty()) {
        const auto [heard_at, news] = held_news_.front();
        const bool is_late = now >= heard_at + longest_wait_for_a_check;
        if (!is_late && !takes_texts)
            break;
        held_news_.pop_front();
        if (const auto* redraw = std::get_if<panel::Redraw>(&news))
            panel_.hear(*redraw);
        else if (is_late || was_wrong_board)
            has_dropped = true;
        else
            hear_event(std::get<panel::Event>(news), now);
    }
    if (has_dropped)
        clients_.tell_own(Complaint::warning("a touch was dropped, as the board was not known to have the layout"));
}

void Holder::hear_event(const panel::Event& heard, Time now) {
    binary_bytes_.reset();
    panel::Audience audience{.is_listening = false};
    for (const ConnectedClient& client : clients_) {
        audience.is_listening = audience.is_listening || client.takes_events();
        audience.has_publisher = audience.has_publisher || client.has_broker();
    }
    if (const ConnectedClient* running = clients_.first_running())
        audience.targets = running->own_targets.get();

    panel_.expire(now); // so that no touch builds on a value whose time is up
    std::vector<EventFor> deliveries;
    for (ConnectedClient& client : clients_) {
        if (client.request.listens && client.names.is_empty()) // it gets no names, whatever the others know
            deliveries.emplace_back(&client, heard);
        else if (client.request.listens && client.own_targets)
            for (const panel::Event& event : panel_.events_for(heard, *client.own_targets, now))
                deliveries.emplace_back(&client, event);
    }
    const std::optional<panel::Event> finished = panel_.hear(heard, now, audience);
    for (ConnectedClient& client : clients_)
        if (finished && client.request.listens && !client.names.is_empty() && !client.own_targets)
            deliveries.emplace_back(&client, *finished);

    const bool is_an_entry = heard.kind == panel::EventKind::value || heard.kind == panel::EventKind::text;
    if (is_an_entry && under_way_ && !under_way_->texts.empty() && !under_way_->texts.front().shows_screen)
        panel_.send_again(*under_way_); // that write may land behind the entry, in the same variable
    pass_on(std::move(deliveries), now);
}

/// Each publication goes to each broker once, through a client that reaches it if there is one.
void Holder::pass_on(std::vector<EventFor> deliveries, Time now) {
    std::stable_partition(deliveries.begin(), deliveries.end(),
                          [&](const auto& delivery) { return delivery.first->reaches_broker(now); });

    std::set<Words> published;
    for (auto& [client, event] : deliveries) {
        if (!event.publication || !client->has_broker())
            continue;
        event.publication->touched_at = now;
        if (!published.insert({client->request.broker, event.publication->topic, event.publication->payload}).second)
            event.publication.reset();
    }
    for (auto& [client, event] : deliveries) {
        if (event.secrecy == panel::Secrecy::secret && !published.empty())
            event.secrecy = panel::Secrecy::published;
        client->socket.send(event);
    }
}

} // namespace idisp::run
