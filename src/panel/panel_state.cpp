// How a panel's values are carried over to other targets, and to another panel.
#include "idisp/panel/fitting.hpp"
#include "idisp/panel/panel.hpp"

#include <algorithm>

namespace idisp::panel {

/// Stores a value that was given earlier, perhaps for other targets. One that no longer fits is kept, without a place.
void Panel::adopt(const Known& known, const Targets& terms, Time now) {
    try {
        store(known.unnamed ? known : fitted_to(terms, known), now, ignore_warning);
    } catch (const Error&) {
        const std::string name = name_for(known.to_send(), terms);
        forget(name);
        records_[name] = {.known = known, .order = ++values_given_};
    }
}

State Panel::state() const {
    std::map<std::uint64_t, const Record*> in_order;
    for (const auto& [name, record] : records_)
        in_order[record.order] = &record;
    State state{.screen = screen_};
    for (const auto& [order, record] : in_order) {
        const auto is_sent = [&](Place place) { return queue_.has_sent(place); };
        Known& known = state.values.emplace_back(record->known);
        known.is_shown = !record->places.empty() && std::all_of(record->places.begin(), record->places.end(), is_sent);
    }
    return state;
}

void Panel::retarget(std::shared_ptr<const Targets> targets) {
    State before = state();
    targets_ = std::move(targets);
    queue_ = Queue(*targets_, queue_.rules());
    records_.clear();
    expiries_.clear();
    set_screen(screen_);
    for (Known& known : before.values) {
        known.is_shown = false;
        adopt(known, *targets_, known.given_at);
    }
}

void Panel::change_terms(const Targets& before, const Targets& after, Time now) {
    std::vector<Known> to_adopt;
    State all = state();
    for (Known& known : all.values) {
        const std::string name = name_for(known.to_send(), *targets_);
        const bool is_of_this_sender = known.unnamed && name_for(known.value, before) == name;
        const bool has_no_place = records_.contains(name) && records_.at(name).places.empty();
        if (!is_of_this_sender && !has_no_place)
            continue;
        forget(name);
        known.unnamed.reset();
        known.is_shown = false;
        to_adopt.push_back(std::move(known));
    }
    for (const Known& known : to_adopt)
        adopt(known, after, now);
}

void Panel::inherit(const State& state, Time now, const Targets* terms) {
    const Targets& own_terms = terms != nullptr ? *terms : *targets_;
    if (!screen_.is_sure)
        set_screen(state.screen);
    for (Known known : state.values) {
        const auto own = records_.find(name_for(known.to_send(), own_terms));
        if (own != records_.end()) {
            if (own->second.known.given_at >= known.given_at)
                continue;
            known.is_shown = false; // our own value may have been sent over it
        }
        adopt(known, own_terms, now);
    }
}

void Panel::blank_unknown(Time now, const Targets* terms) {
    const Targets& own_terms = terms != nullptr ? *terms : *targets_;
    for (const std::string& name : own_terms.blankable()) {
        const auto record = records_.find(own_terms.find(name).name);
        if (record == records_.end() || record->second.places.empty())
            adopt({.value = {name, ""}}, own_terms, now);
    }
}

void Panel::let_unknown_go_stale(Time now) {
    for (const std::string& spelt : targets_->blankable()) {
        const Target target = targets_->find(spelt);
        if (target.stale == 0s || records_.contains(target.name))
            continue;
        const Time expires_at = now + target.stale;
        records_[target.name] = {.known = {.value = {spelt, ""}}, .order = ++values_given_, .expires_at = expires_at};
        expiries_.emplace(expires_at, target.name);
    }
}

} // namespace idisp::panel
