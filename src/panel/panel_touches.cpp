// What a panel does with touches, and how it follows the screen.
#include "idisp/base/words.hpp"
#include "idisp/panel/panel.hpp"

namespace idisp::panel {
namespace {

/// A keypad reports a number, and a toggle "on" or "off".
Event widget_event(Event event, const std::string& reported) {
    event.text = reported;
    event.scaled = to_decimal(reported);
    event.kind = event.scaled ? EventKind::keypad : EventKind::toggle;
    if (event.kind == EventKind::toggle)
        event.value = reported == "on" ? 1 : 0;
    return event;
}

} // namespace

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
    const Record* old = record_of(target.name);
    const Known none{.value = {touch.widget, ""}, .from = {.kind = Provenance::Kind::by_default}};
    const Known before = old != nullptr ? old->settled() : none;

    Known known{.value = {touch.widget, ""}, .given_at = now, .kept = old != nullptr ? old->known.kept : Kept()};
    const Press pressed = target.widget->press(touch.key, known.kept);
    known.value.text = pressed.shown;
    adopt(known, *targets_, now);

    const bool has_source = target.form && !target.form->origin.empty();
    if (has_source && !touch.publish.topic.empty()) {
        records_.at(target.name).unconfirmed = Unconfirmed{.before = before, .until = now + time_to_confirm};
        review_at(target.name, now + time_to_confirm);
    }
    if (!pressed.reported)
        return std::nullopt;
    return widget_event(touch.event, *pressed.reported);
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

} // namespace idisp::panel
