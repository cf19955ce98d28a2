// What a panel does with touches, and how it follows the screen.
#include "idisp/base/words.hpp"
#include "idisp/panel/panel.hpp"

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

} // namespace

std::optional<Event> Panel::hear(const Event& event, Time now) {
    const std::optional<Touch> touch = targets_->identify(event, screen_.number);
    if (!touch)
        return std::nullopt;
    queue_.note_touch(now);
    if (event.kind == EventKind::screen) {
        forget_typing();
        hear(Redraw{.screen = static_cast<int>(event.value.value_or(0))});
    }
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
    expire(now); // so that no key is added to an entry whose time is up
    const Target target = targets_->find(touch.widget);
    const Record* old = record_of(target.name);
    Known shown{.value = {touch.widget, ""}, .given_at = now, .kept = old != nullptr ? old->known.kept : Kept()};
    const Press pressed = target.widget->press(touch.key, shown.kept);
    shown.value.text = pressed.shown;
    if (!pressed.reported) {
        show_touch(target.name, shown, Hold{.until = now + time_to_type, .is_being_typed = true}, now);
        return std::nullopt;
    }

    const bool has_source = target.form && !target.form->origin.empty();
    const bool needs_confirming = has_source && !touch.publish.topic.empty();
    show_touch(target.name, shown, needs_confirming ? std::optional(Hold{now + time_to_confirm}) : std::nullopt, now);
    return widget_event(touch.event, pressed);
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

void Panel::set_screen(Screen screen) {
    if (screen.number != screen_.number)
        forget_typing();
    screen_ = screen;
    queue_.set_screen(screen.is_sure ? std::optional(screen.number) : std::nullopt);
}

} // namespace idisp::panel
