// How a panel's values are carried over to other targets, and to another panel.
#include "idisp/panel/fitting.hpp"
#include "idisp/panel/panel.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

bool is_newer(const Known& first, const Known& second) {
    if (first.from.kind == Provenance::Kind::by_default)
        return false;
    // A state file has the value that its run then withdrew, with a time that is not quite exact.
    const Duration leeway = second.from.is_withdrawn ? 1s : 0s;
    return second.from.kind == Provenance::Kind::by_default || first.given_at + leeway > second.given_at;
}

} // namespace

/// Stores a value that was given earlier, perhaps for other targets. One that no longer fits is kept without a place,
/// unless that would push out a value that does fit.
void Panel::adopt(const Known& known, const Targets& targets, Time now) {
    try {
        store(known.encoded ? known : fitted_to(targets, known), now, ignore_warning);
    } catch (const Error&) {
        const std::string name = name_for(known, targets);
        const Record* other = record_of(name);
        if (other != nullptr && other->settled().value.target != known.value.target)
            return;
        forget(name);
        records_[name] = {.known = known, .order = ++values_given_, .fits = false};
    }
}

State Panel::state() const {
    std::map<std::uint64_t, const Record*> in_order;
    for (const auto& [name, record] : records_)
        in_order[record.order] = &record;
    State state{.screen = screen_,
                .connections = brokers_.signs_of_life(),
                .topics = brokers_.topics(),
                .away = brokers_.away_topics()};
    for (const auto& [order, record] : in_order) {
        const auto is_sent = [&](const Place& place) { return queue_.has_sent(place); };
        Known& known = state.values.emplace_back(record->settled());
        known.is_shown =
            record->fits && !record->unconfirmed && std::all_of(record->places.begin(), record->places.end(), is_sent);
        if (record->unconfirmed)
            state.touches.push_back({record->known, record->unconfirmed->hold});
    }
    return state;
}

void Panel::retarget(std::shared_ptr<const Targets> targets, Time now) {
    State before = state();
    targets_ = std::move(targets);
    queue_ = Queue(*targets_, queue_.rules());
    records_.clear();
    reviews_.clear();
    set_screen(screen_);
    for (Known& known : before.values) {
        known.is_shown = false;
        adopt(known, *targets_, now);
    }
    for (const HeldTouch& touch : before.touches)
        resume(touch, now);
}

/// An entry that lost its first digits on the way would be a wrong number.
void Panel::resume(const HeldTouch& touch, Time now) {
    const std::string name = name_for(touch.shown, *targets_);
    const Record* record = record_of(name);
    if (record != nullptr && !is_newer(record->known, touch.shown))
        show_touch(name, touch.shown, touch.hold, now);
}

void Panel::change_own_targets(const Targets& before, const Targets& after, Time now) {
    std::vector<Known> to_adopt;
    State all = state();
    for (Known& known : all.values) {
        const std::string name = name_for(known, *targets_);
        const bool is_of_this_sender = known.encoded && name_for({known.value}, before) == name;
        const bool has_no_place = records_.contains(name) && !records_.at(name).fits;
        if (!is_of_this_sender && !has_no_place)
            continue;
        forget(name);
        known.encoded.reset();
        known.is_shown = false;
        to_adopt.push_back(std::move(known));
    }
    for (const Known& known : to_adopt)
        adopt(known, after, now);
}

void Panel::inherit(const State& state, Time now, const Targets* targets) {
    const Targets& theirs = chosen(targets);
    if (!screen_.is_sure)
        set_screen(state.screen);
    for (const SignOfLife sign : state.connections)
        brokers_.note(sign);
    for (const HeardTopic& topic : state.topics)
        brokers_.note(topic);
    for (const AwayTopic& away : state.away)
        brokers_.note(away);
    for (Known known : state.values) {
        const auto own = records_.find(name_for(known, theirs));
        if (own != records_.end()) {
            if (!is_newer(known, own->second.known))
                continue;
            known.is_shown = false; // our own value may have been sent over it
        }
        adopt(known, theirs, now);
    }
    for (const HeldTouch& touch : state.touches)
        resume(touch, now);
}

void Panel::give_default(const Value& value, const Targets& targets, Time now) {
    const Record* old = record_of(targets.find(value.target).name);
    const bool replaces_a_default =
        old != nullptr && old->known.from.kind == Provenance::Kind::by_default && !value.text.empty();
    if (old == nullptr || replaces_a_default)
        adopt({.value = value, .from = {.kind = Provenance::Kind::by_default}}, targets, now);
}

void Panel::blank_unknown(Time now, const Targets* targets) {
    const Targets& theirs = chosen(targets);
    for (const std::string& name : theirs.blankable())
        give_default({name, ""}, theirs, now);
}

void Panel::give_first_values(Time now) {
    for (const std::string& name : targets_->blankable()) {
        const std::string first_value = targets_->find(name).first_value;
        if (!first_value.empty())
            give_default({name, first_value}, *targets_, now);
    }
}

} // namespace idisp::panel
