#include "idisp/run/values.hpp"

#include "idisp/base/format.hpp"

namespace idisp::run {

Values::Values(const Monitor& options)
    : options_(options), names_(options.names), for_texts_(options.family_for(names_)), for_events_(for_texts_),
      queue_(*for_texts_, {}, options.warn) {}

void Values::use(std::optional<Names> names) {
    const std::shared_ptr<const panel::Family> family = options_.family_for(names);
    queue_.rename(*family);
    for_texts_ = family;
    names_ = std::move(names);
    if (options_.names)
        for_events_ = family;
}

void Values::borrow_names(const Names& names) {
    if (options_.names || names_are_deployed_ || (names_ && names_->text == names.text))
        return;
    use(names);
}

void Values::follow_deploy(const Names& deployed) {
    names_are_deployed_ = !deployed.text.empty();
    try {
        if (names_are_deployed_)
            use(deployed);
        else
            use(options_.names ? std::optional(options_.read_names_again()) : std::nullopt);
    } catch (const Error& error) {
        options_.warn(format_text("the display has new screens, whose names cannot be read: {}", error.what()));
        names_are_deployed_ = false;
        use(std::nullopt);
    }
}

void Values::submit_for(GuestId guest, panel::SetText text, Time now) {
    for (const panel::Place place : queue_.submit(std::move(text), now))
        owed_[guest].insert(place);
}

bool Values::owes_texts(GuestId guest) {
    for (auto& [anybody, places] : owed_)
        std::erase_if(places, [&](panel::Place place) { return !queue_.is_waiting(place); });
    std::erase_if(owed_, [](const auto& owed) { return owed.second.empty(); });
    return owed_.contains(guest);
}

std::set<GuestId> Values::note_sent(std::span<const panel::FamilyText> texts) {
    std::set<GuestId> guests;
    for (auto& [guest, places] : owed_)
        for (const panel::FamilyText& text : texts)
            if (places.erase(text.place) > 0)
                guests.insert(guest);
    return guests;
}

} // namespace idisp::run
