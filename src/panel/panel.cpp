#include "idisp/panel/panel.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/fitting.hpp"
#include "idisp/panel/mending.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

constexpr std::size_t most_targets = 100'000;
/// In bytes. No display could show that much, so a longer text is refused before any time is spent on it.
constexpr std::size_t longest_text = std::size_t{1} << 16;

/// A keypad reports a number, and a toggle "on" or "off".
Event widget_event(Event event, const std::string& reported) {
    event.text = reported;
    event.scaled = to_decimal(reported);
    event.kind = event.scaled ? EventKind::keypad : EventKind::toggle;
    if (event.kind == EventKind::toggle)
        event.value = reported == "on" ? 1 : 0;
    return event;
}

/// For a text that has been refused. Emoji are dropped for every sender. The rest is mended only where there is nobody
/// to hand an error back to. Returns the same text if nothing helps.
std::string other_text_to_try(const Value& value, const Targets& terms, OnRefusal on_refusal, const TextWarning& warn) {
    if (value.text.size() > longest_text)
        return value.text;
    std::string text = without_emoji(value.text);
    if (text != value.text || on_refusal != OnRefusal::clears_and_warns)
        return text;
    text = mended_text(value, terms);
    if (text != value.text)
        warn("mended " + value.target, format_text("{} cannot show {}, and gets {} instead", quote(value.target),
                                                   quote(value.text), quote(text)));
    return text;
}

} // namespace

std::vector<Place> Panel::set(const Line& line, Time now, const Sender& sender) {
    const Targets& terms = sender.terms != nullptr ? *sender.terms : *targets_;
    std::vector<Place> places;
    std::exception_ptr first_refusal;
    for (const Delivery& delivery : deliveries_in(line, terms, sender.warn)) {
        try {
            for (const Place place : deliver(delivery, terms, now, sender))
                places.push_back(place);
        } catch (const Error&) {
            if (!first_refusal)
                first_refusal = std::current_exception();
        }
    }
    if (first_refusal)
        std::rethrow_exception(first_refusal);
    return places;
}

std::vector<Place> Panel::deliver(const Delivery& delivery, const Targets& terms, Time now, const Sender& sender) {
    const Value& value = delivery.value;
    const OnRefusal on_refusal = delivery.topic.empty() ? sender.on_refusal : OnRefusal::clears_and_warns;
    const Target target = terms.find(value.target); // an unknown name is an error for every sender
    try {
        return set_target(target, value, terms, now, sender.warn);
    } catch (const Error& error) {
        const std::string other = other_text_to_try(value, terms, on_refusal, sender.warn);
        if (other != value.text)
            return deliver({{value.target, other}, delivery.topic}, terms, now, sender);
        if (on_refusal == OnRefusal::throws || target.is_setting)
            throw;
        std::vector<Place> places = clear(target, value.target, terms, now);
        if (on_refusal == OnRefusal::clears_and_throws)
            throw;
        const bool lacks_field = !delivery.topic.empty() && trim(value.text).starts_with('{');
        const std::string hint = lacks_field ? R"(choose a member of that JSON with "field")" : error.hint();
        warn_of_no_value(value.target, Error(error.status(), error.what(), hint), sender.warn);
        return places;
    }
}

/// Makes the target show that it has no value. If it cannot, its old value is forgotten, so that it is not sent again.
std::vector<Place> Panel::clear(const Target& target, const std::string& spelt, const Targets& terms, Time now) {
    try {
        return set_target(target, {spelt, ""}, terms, now, ignore_warning);
    } catch (const Error&) {
        forget(target.name);
        return {};
    }
}

std::vector<Place> Panel::set_target(const Target& target, const Value& value, const Targets& terms, Time now,
                                     const TextWarning& warn) {
    if (value.text.size() > longest_text)
        throw bad_input(format_text("a text of {} bytes is too long for any display", value.text.size()),
                        R"(shorten it, or take a "field" of it)");
    if (records_.size() >= most_targets && !records_.contains(target.name))
        throw bad_input(format_text("{} targets have a value already", most_targets), "send values to fewer targets");
    Known known{.value = value, .given_at = now, .kept = kept_for(target)};
    if (target.widget != nullptr)
        known.value.text = target.widget->remember(value, known.kept, now, warn);
    return store(described_by(terms, target, std::move(known), warn), now, warn);
}

/// Nothing if the target's old value has no place: what was kept with it may belong to an object of another type.
Kept Panel::kept_for(const Target& target) const {
    const auto found = records_.find(target.name);
    const bool has_place = found != records_.end() && !found->second.places.empty();
    return has_place ? found->second.known.kept : Kept();
}

/// Every value goes through here. Throws before it changes anything.
std::vector<Place> Panel::store(const Known& known, Time now, const TextWarning& warn) {
    const Target target = targets_->find(known.to_send().target);
    const std::vector<Text> texts = targets_->prepare(known.to_send(), warn);
    const Duration stale = known.unnamed ? known.unnamed->stale : target.stale;

    Record record{.known = known, .order = ++values_given_};
    for (const Text& text : texts) {
        record.places.push_back(text.place);
        if (known.is_shown)
            queue_.put_as_sent(text, now);
        else if (known.from.kind == Provenance::Kind::by_default)
            queue_.put_default(text, now);
        else
            queue_.put(text, now);
    }
    if (known.unconfirmed)
        record.expires_at = known.unconfirmed->until;
    else if (stale > 0s && !known.value.text.empty() && known.from.kind != Provenance::Kind::by_default)
        record.expires_at = known.given_at + stale;

    Record& stored = records_[target.name];
    expiries_.erase({stored.expires_at, target.name});
    if (record.expires_at != never)
        expiries_.emplace(record.expires_at, target.name);
    stored = std::move(record);
    return stored.places;
}

void Panel::forget(const std::string& name) {
    const auto found = records_.find(name);
    if (found == records_.end())
        return;
    for (const Place place : found->second.places)
        queue_.forget(place);
    expiries_.erase({found->second.expires_at, name});
    records_.erase(found);
}

/// False if a value for another name has taken one of its places. A label's id and its first row share a place.
bool Panel::is_current(const Record& record) const {
    return std::all_of(record.places.begin(), record.places.end(), [&](Place place) {
        const Text* text = queue_.text_at(place);
        return text == nullptr || text->value == record.known.to_send();
    });
}

void Panel::expire(Time now) {
    while (next_expiry() <= now) {
        const std::string name = expiries_.begin()->second;
        expiries_.erase(expiries_.begin());
        const Record& record = records_.at(name);
        if (record.known.unconfirmed)
            adopt(without_unconfirmed_touch(record.known), *targets_, now);
        else if (is_current(record))
            let_go_stale(name, now);
    }
}

void Panel::let_go_stale(const std::string& name, Time now) {
    Known known = records_.at(name).known;
    known.value.text.clear();
    known.is_shown = false;
    if (known.unnamed) {
        if (!known.unnamed->when_stale)
            return forget(name);
        known.unnamed->value = *known.unnamed->when_stale;
    }
    adopt(known, *targets_, now);
}

std::optional<Event> Panel::hear(const Event& event, Time now) {
    const std::optional<Touch> touch = targets_->identify(event, screen_.number);
    if (!touch)
        return std::nullopt;
    queue_.note_touch(now);
    if (event.kind == EventKind::screen)
        hear(Redraw{.screen = static_cast<int>(event.value.value_or(0))});
    if (event.kind == EventKind::page)
        hear(Redraw{.screen = event.page});
    if (!touch->typed_over.empty())
        forget(touch->typed_over);
    const std::optional<Event> finished = touch->key.empty() ? touch->event : press(*touch, now);
    if (!finished)
        return std::nullopt;
    return touch->publish.added_to(*finished);
}

std::optional<Event> Panel::press(const Touch& touch, Time now) {
    const Target target = targets_->find(touch.widget);
    Known known{.value = {touch.widget, ""}, .given_at = now, .kept = kept_for(target)};
    const Press pressed = target.widget->press(touch.key, known.kept);
    known.value.text = pressed.shown;
    const bool has_source = target.form && !target.form->origin.empty();
    const bool is_published = !touch.publish.topic.empty();
    if (has_source && is_published)
        known.unconfirmed = unconfirmed_touch(target, now);
    adopt(known, *targets_, now);
    if (!pressed.reported)
        return std::nullopt;
    return widget_event(touch.event, *pressed.reported);
}

/// Notes the value to go back to. After several unconfirmed touches, that is the value from before the first.
Unconfirmed Panel::unconfirmed_touch(const Target& target, Time now) const {
    const auto found = records_.find(target.name);
    const Known before = found != records_.end() ? without_unconfirmed_touch(found->second.known) : Known();
    return {.text_before = before.value.text, .given_before = before.given_at, .until = now + time_to_confirm};
}

void Panel::hear(const Redraw& redraw) {
    const Screen screen{.number = redraw.screen.value_or(screen_.number), .is_sure = redraw.screen.has_value()};
    if (redraw.follows_touch && screen == screen_)
        return;
    set_screen(screen);
    queue_.note_wipe();
}

void Panel::set_screen(Screen screen) {
    screen_ = screen;
    queue_.set_screen(screen.is_sure ? std::optional(screen.number) : std::nullopt);
}

void Panel::finish(const Message& message, Status outcome) {
    const bool is_refused = outcome != Status::done && outcome != Status::timeout;
    for (const Text& text : message.texts) {
        if (text.shows_screen && outcome == Status::done)
            set_screen({.number = *text.shows_screen, .is_sure = true});
        const bool has_newer_value = queue_.is_waiting(text.place);
        const bool is_never_repeated = is_refused || text.shows_screen;
        if (has_newer_value || !is_never_repeated)
            continue;
        queue_.forget(text.place);
        const std::string name = name_for(text.value, *targets_);
        const auto record = records_.find(name);
        // A widget keeps its state, so that a toggle still goes on and off even if it cannot be drawn.
        const bool has_widget_state = record != records_.end() && !record->second.known.kept.text.empty();
        if (!has_widget_state)
            forget(name);
    }
}

void Panel::send_again(const Message& message) {
    for (const Text& text : message.texts)
        queue_.send_again(text.place);
}

} // namespace idisp::panel
