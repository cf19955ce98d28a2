// What a panel does when devices go away and return, and the sources that tell of it.
#include "idisp/base/date_time.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/panel/panel.hpp"
#include "idisp/panel/topic.hpp"

namespace idisp::panel {

/// A device that goes away gives its targets no value. That is newer than their last message, so the broker cannot
/// bring the old value back by sending that message again.
std::vector<Place> Panel::hear_availability(const Delivery& delivery, const Sender& sender, const Arrival& arrival) {
    const std::string topic = compose(delivery.topic);
    try {
        if (!says_away(delivery.value.text)) {
            if (brokers_.note_return(topic))
                ask_after_return(topic, sender, arrival);
            return {};
        }
    } catch (const Error& error) {
        sender.warn("availability " + topic, format_text("on {}, {}; {}", quote(topic), error.what(), error.hint()));
        return {};
    }
    brokers_.note(AwayTopic{topic, arrival.from.connection});
    const std::string& spelt = delivery.value.target;
    if (spelt.empty())
        return {};
    Arrival just_now = arrival;
    just_now.given_at = arrival.now;
    return clear(arrival.targets.find(spelt), spelt, just_now);
}

void Panel::ask_after_return(const std::string& topic, const Sender& sender, const Arrival& arrival) const {
    std::set<Ask> asks;
    for (const Device& device : arrival.targets.sources().devices())
        if (any_matches(device.availability, topic) && !brokers_.is_away(device.availability, arrival.now))
            asks.insert(device.asks.begin(), device.asks.end());
    for (const Ask& ask : asks)
        sender.ask(ask);
}

/// A topic does not count if the layout no longer has it.
std::size_t Panel::count_away(const Sources& sources, Time now) const {
    std::size_t count = 0;
    for (const AwayTopic& away : brokers_.away_topics()) {
        const std::vector<const Sources::Fed*> fed = sources.fed_by(away.topic);
        if (brokers_.holds(away, now) &&
            std::any_of(fed.begin(), fed.end(), std::mem_fn(&Sources::Fed::is_availability)))
            ++count;
    }
    return count;
}

/// Each is given as a retained message, so that one which has not changed only confirms its value.
void Panel::feed_own_sources(const Circumstances& circumstances, Time now, const Sender& sender) {
    const Sources& sources = chosen(sender.targets).sources();
    const bool hears_of_devices = circumstances.reaches_broker || !circumstances.has_broker;
    for (const std::string& source : sources.own()) {
        Line line{.target = source,
                  .text = "",
                  .kind = Line::Kind::message,
                  .connection = ConnectionId::own,
                  .is_retained = true,
                  .is_replayed = true};
        if (source == broker_source)
            line.text = circumstances.reaches_broker ? "on" : "off";
        else if (source != offline_source)
            line.text = time_text(source.substr(clock_prefix.size()), circumstances.local_time);
        else if (hears_of_devices)
            line.text = std::to_string(count_away(sources, now));
        set(line, now, sender);
    }
}

} // namespace idisp::panel
