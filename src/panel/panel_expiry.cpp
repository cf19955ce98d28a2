// How a panel's values expire, and are confirmed. The rule itself is `expiry_of`.
#include "idisp/panel/panel.hpp"

#include <algorithm>

namespace idisp::panel {

void Panel::review_at(const std::string& name, Time time) {
    Record& record = records_.at(name);
    if (record.review_at == time)
        return;
    reviews_.erase({record.review_at, name});
    record.review_at = time;
    if (time != never)
        reviews_.emplace(time, name);
}

Duration Panel::stale_of(const Known& known) const {
    return known.encoded ? known.encoded->stale : targets_->find(known.value.target).stale();
}

/// False if a value for another name has taken one of its places. A label's id and its first row share a place.
bool Panel::is_current(const std::string& name) const {
    const std::vector<Place>& places = records_.at(name).places;
    return std::all_of(places.begin(), places.end(), [&](const Place& place) {
        const Text* text = queue_.text_at(place);
        return text == nullptr || text->target == name;
    });
}

/// Brings the display in line with the rule, after a time or a provenance has changed.
void Panel::review(const std::string& name, Time now) {
    const Record& record = records_.at(name);
    if (record.unconfirmed) {
        if (now >= record.unconfirmed->hold.until)
            take_back(name, now);
        return;
    }
    const Time expiry = expiry_of(record.known, stale_of(record.known), brokers_);
    const bool has_expired = expiry <= now;
    if (has_expired != record.known.has_expired && is_current(name))
        adopt(Known(record.known), *targets_, now);
    else
        review_at(name, has_expired ? never : expiry);
}

void Panel::expire(Time now) {
    while (next_expiry() <= now)
        review(std::string(reviews_.begin()->second), now);
}

/// The values of a command that was only stopped for a while come back with it.
void Panel::hear(SignOfLife sign, Time now) {
    const bool had_lapsed = brokers_.trusted_until(sign.connection) <= now;
    brokers_.note(sign);
    if (!had_lapsed)
        return;
    for (const std::string& name : fitting_names())
        if (records_.at(name).known.from.connection == sign.connection)
            review(name, now);
}

/// A retained message that has come before is no news. It confirms a value that it has set itself, and leaves any later
/// one alone. Returns false if the target has missed the message, and should get it now with its real age.
bool Panel::take_as_repeat(const Target& target, const Hearing& hearing, const Arrival& arrival) {
    const bool is_latest = hearing.kind == Hearing::Kind::repeat;
    Record* record = record_of(target.name);
    if (record == nullptr && target.is_setting) // a page is shown only once, as the user may have left it since
        return true;
    if (record == nullptr || record->settled().from.kind == Provenance::Kind::by_default)
        return !is_latest;
    Known& known = record->settled();
    if (known.from.message != hearing.message)
        return !is_latest || known.given_at >= hearing.first_heard_at;
    known.from = arrival.from;
    review(target.name, arrival.now);
    return true;
}

std::vector<Place> Panel::withdraw(Withdrawal which, Time now) {
    std::vector<Place> places;
    for (const std::string& name : fitting_names()) {
        Known known = records_.at(name).settled();
        const bool is_from_a_broker = known.from.message != Fingerprint::none;
        known.from.is_withdrawn =
            is_from_a_broker || (which == Withdrawal::also_values_with_stale && stale_of(known) > 0s);
        const bool has_unconfirmed_touch = records_.at(name).unconfirmed.has_value();
        if ((!known.from.is_withdrawn && !has_unconfirmed_touch) || !is_current(name))
            continue;
        adopt(known, *targets_, now);
        const std::vector<Place>& own = records_.at(name).places;
        places.insert(places.end(), own.begin(), own.end());
    }
    return places;
}

void Panel::age(Time before, Duration by, Time now) {
    brokers_.age(before, by);
    for (auto& [name, record] : records_) {
        Known& known = record.settled();
        for (Time* time : {&known.given_at, &known.kept.since})
            if (*time < before)
                *time -= by;
    }
    for (const std::string& name : fitting_names())
        review(name, now);
}

Words Panel::fitting_names() const {
    Words names;
    for (const auto& [name, record] : records_)
        if (record.fits)
            names.push_back(name);
    return names;
}

} // namespace idisp::panel
