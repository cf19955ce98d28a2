// What a panel does when devices go away and return.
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

} // namespace idisp::panel
