// What a panel does with touches, and how it follows the screen.
#include "idisp/base/words.hpp"
#include "idisp/panel/fitting.hpp"
#include "idisp/panel/panel.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// A keypad reports a number, and a toggle "on" or "off". A secret is a text, since 0123 is not 123.
Event widget_event(Event event, const Press& pressed) {
    const std::string reported = pressed.reported.value_or("");
    const std::optional<double> number = to_decimal(reported);
    event.kind = number ? EventKind::keypad : EventKind::toggle;
    event.text = reported;
    if (pressed.is_secret)
        event.secrecy = Secrecy::secret;
    else if (number)
        event.scaled = number;
    else
        event.value = reported == "on" ? 1 : 0;
    return event;
}

/// No value for a touch that counts at once.
std::optional<Hold> hold_for(const Touch& touch, bool awaits_source, const Audience& audience, Time now) {
    const bool awaits_publishing = audience.has_publisher && !touch.publish.topic.empty();
    return awaits_source || awaits_publishing ? std::optional(Hold{now + time_to_confirm}) : std::nullopt;
}

bool has_source(const Target& target) {
    return target.form && !target.form->origin.empty();
}

} // namespace

/// Leaves out the bits that an entry has not changed, and the release of a key whose press has made a step.
std::vector<Touch> Panel::touches_in(const Event& event, const Targets& targets) const {
    const bool ends_a_press = event.pressed == false && held_key_ == name_of(event);
    std::vector<Touch> touches = targets.identify(event, screen_);
    std::erase_if(touches, [&](const Touch& touch) {
        const bool is_unchanged_bit = touch.entry && touch.entry->needs_all_rows && queue_.was_last_sent(*touch.entry);
        return is_unchanged_bit || (touch.step && ends_a_press);
    });
    return touches;
}

/// No value if the touch is dropped.
std::optional<Event> Panel::event_of(const Touch& touch, const Targets& targets, Time now) const {
    if (touch.is_refused || touch.is_of_unnamed_bits || brokers_.is_away(touch.availability, now))
        return std::nullopt;
    if (!touch.step)
        return touch.finished(touch.event);

    const auto record = records_.find(touch.target);
    if (record == records_.end() || !record->second.fits || record->second.known.has_expired)
        return std::nullopt;
    Event event = touch.event;
    event.text = touch.step->after(record->second.known.value.text);
    const Value next{event.name, event.text.value_or("")};
    if (!event.text || !succeeds([&] { return targets.prepare(next, ignore_warning); }))
        return std::nullopt;
    event.scaled = to_decimal(next.text);
    return touch.finished(event);
}

std::vector<Event> Panel::events_for(const Event& event, const Targets& targets, Time now) const {
    std::vector<Event> events;
    for (const Touch& touch : touches_in(event, targets))
        if (std::optional<Event> finished = event_of(touch, targets, now))
            events.push_back(std::move(*finished));
    return events;
}

std::optional<Event> Panel::hear(const Event& event, Time now, const Audience& audience) {
    expire(now); // so that no touch builds on a value or an entry whose time is up
    const std::vector<Touch> touches = touches_in(event, chosen(audience.targets));
    if (event.pressed)
        held_key_ = *event.pressed ? name_of(event) : "";
    if (touches.empty())
        return std::nullopt;
    queue_.note_touch(now);
    if (event.kind == EventKind::screen) {
        forget_typing();
        hear(Redraw{.screen = static_cast<int>(event.value.value_or(0))});
    }
    if (event.kind == EventKind::page)
        hear(Redraw{.screen = event.page});
    std::optional<Event> finished;
    for (const Touch& touch : touches)
        finished = follow(touch, audience, now);
    return finished;
}

std::optional<Event> Panel::follow(const Touch& touch, const Audience& audience, Time now) {
    std::optional<Event> event = event_of(touch, chosen(audience.targets), now);
    if (!touch.key.empty())
        return event && audience.is_listening ? press(touch, audience, now) : std::nullopt;
    if (const Record* slider = touch.is_slide ? record_of(touch.target) : nullptr)
        for (const Place& place : slider->places) // its knob has left a mark, even if its value stays the same
            queue_.send_again(place);
    if (touch.step || touch.is_slide) {
        if (event && audience.is_listening)
            show_number(touch, *event, audience, now);
        return event;
    }
    if (!touch.entry || audience.targets == nullptr)
        forget(touch.target); // so that an older value is not written over an entry
    else if (touch.is_of_unnamed_bits)
        queue_.put_as_sent(*touch.entry, now);
    else if (event)
        take_entry(touch, audience, now);
    else
        put_back(touch, now);
    return event;
}

std::optional<Event> Panel::press(const Touch& touch, const Audience& audience, Time now) {
    const Target target = targets_->find(touch.target);
    const Record* old = record_of(target.name);
    Known shown{.value = {touch.target, ""}, .given_at = now, .kept = old != nullptr ? old->known.kept : Kept()};
    const Press pressed = target.widget->press(touch.key, shown.kept);
    shown.value.text = pressed.shown;
    if (!pressed.reported) {
        show_touch(target.name, shown, Hold{.until = now + time_to_type, .is_being_typed = true}, now);
        return std::nullopt;
    }
    const bool awaits_source = has_source(target) && !touch.publish.topic.empty();
    show_touch(target.name, shown, hold_for(touch, awaits_source, audience, now), now);
    return touch.finished(widget_event(touch.event, pressed));
}

void Panel::show_number(const Touch& touch, const Event& event, const Audience& audience, Time now) {
    constexpr std::size_t most_unanswered = 100;
    const Targets& targets = chosen(audience.targets);
    const Value value{event.name.empty() ? touch.target : event.name, value_of(event).value_or("")};
    const Target target = targets.find(value.target);
    const bool awaits_source = has_source(target) && !touch.publish.topic.empty();
    std::optional<Hold> hold = hold_for(touch, awaits_source, audience, now);
    if (const Record* old = record_of(target.name); hold && old != nullptr && old->unconfirmed) {
        hold->earlier = old->unconfirmed->hold.earlier;
        hold->earlier.push_back(read_number(old->known.value.text).value_or(0));
        if (hold->earlier.size() > most_unanswered)
            hold->earlier.erase(hold->earlier.begin());
    }
    const Known shown{.value = value, .given_at = now, .from = {.is_entry = true}};
    show_touch(target.name, described_by(targets, target, shown), hold, now);
}

/// A source answers quick touches one by one. An answer to an earlier one must not undo the later ones, so it only
/// becomes the value to go back to. Returns false for any other value.
bool Panel::take_as_echo(const Target& target, const Value& value, const Arrival& arrival) {
    Record* record = record_of(target.name);
    if (record == nullptr || !record->unconfirmed)
        return false;
    std::vector<double>& earlier = record->unconfirmed->hold.earlier;
    const auto answered = std::find(earlier.begin(), earlier.end(), read_number(value.text));
    if (answered == earlier.end())
        return false;
    const Known known{.value = value, .given_at = arrival.given_at, .from = arrival.from};
    if (!succeeds([&] { record->unconfirmed->before = described_by(arrival.targets, target, known); }))
        return false;
    earlier.erase(earlier.begin(), answered + 1);
    return true;
}

void Panel::take_entry(const Touch& touch, const Audience& audience, Time now) {
    const std::string& name = touch.event.name;
    const Target target = audience.targets->find(name);
    const Known shown{.value = {name, value_of(touch.event).value_or("")},
                      .given_at = now,
                      .from = {.is_entry = true},
                      .form = target.form,
                      .encoded = encoded_for(*audience.targets, name, touch.entry.value_or(Text())),
                      .is_shown = true};
    show_touch(target.name, shown, hold_for(touch, has_source(target), audience, now), now);
}

/// An entry that is dropped must not stay on the display.
void Panel::put_back(const Touch& touch, Time now) {
    if (!touch.blank)
        return;
    if (queue_.text_at(touch.blank->place) == nullptr)
        adopt({.value = {touch.event.name, ""},
               .from = {.kind = Provenance::Kind::by_default},
               .encoded = Encoded{*touch.blank}},
              *targets_, now);
    queue_.send_again(touch.blank->place);
}

void Panel::hear(const Published& published, Time now) {
    Record* record = record_of(published.target);
    if (record == nullptr || !record->unconfirmed || record->unconfirmed->hold.is_being_typed)
        return;
    if (!published.has_worked)
        return take_back(published.target, now);
    if (has_source(record->known))
        return;
    record->unconfirmed.reset();
    ++lasting_changes_;
    review(published.target, now);
}

void Panel::show_touch(const std::string& name, const Known& shown, std::optional<Hold> hold, Time now) {
    const Record* old = record_of(name);
    const Known none{.value = {shown.value.target, ""}, .from = {.kind = Provenance::Kind::by_default}};
    const Known before = old != nullptr ? old->settled() : none;
    adopt(shown, *targets_, now);
    Record* record = record_of(name);
    if (record == nullptr || !hold)
        return;
    record->unconfirmed = Unconfirmed{before, *hold};
    review_at(name, hold->until);
}

void Panel::take_back(const std::string& name, Time now) {
    if (const std::optional<Unconfirmed> unconfirmed = records_.at(name).unconfirmed)
        adopt(unconfirmed->before, *targets_, now);
    const Record* record = record_of(name);
    if (record != nullptr && record->unconfirmed) // it had no value, and cannot show that
        forget(name);
}

/// What one person has left half typed must not become the start of the next one's entry.
void Panel::forget_typing() {
    for (auto& [name, record] : records_) {
        if (record.unconfirmed && record.unconfirmed->hold.is_being_typed) {
            record.unconfirmed->hold.until = Time();
            review_at(name, Time());
        }
    }
}

void Panel::hear(const Redraw& redraw) {
    const Screen screen{.number = redraw.screen.value_or(screen_.number), .is_sure = redraw.screen.has_value()};
    if (redraw.follows_touch && screen == screen_)
        return;
    set_screen(screen);
    queue_.note_wipe();
}

bool Panel::make_screen_known(const Targets& targets, Time now) {
    const std::optional<Value> command = targets.command_for_screen(screen_.number);
    if (!command || screen_.is_sure)
        return true;
    if (record_of(name_for({*command}, *targets_)) != nullptr)
        return false;
    adopt({.value = *command, .given_at = now}, *targets_, now);
    return true;
}

void Panel::set_screen(Screen screen) {
    if (screen.number != screen_.number)
        forget_typing();
    screen_ = screen;
    queue_.set_screen(screen.is_sure ? std::optional(screen.number) : std::nullopt);
}

} // namespace idisp::panel
