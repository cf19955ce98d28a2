#include "idisp/protocols/intelligent/live/pacer.hpp"

#include <algorithm>

namespace idisp::intelligent {
namespace {

constexpr int slots_per_poll = 2;
constexpr Duration usual_slot_time = 1160ms;
/// How long before its slot a message is sent, and how long it may take through a USB adapter.
constexpr Duration lead = 120ms;
constexpr Duration time_on_the_wire = 60ms;
/// However many touches there are, the display counts as busy for at most this long after the last one.
constexpr Duration longest_hold = 6s;

} // namespace

void Pacer::hear_poll(Time now) {
    if (!pacing_.follows_log || pacing_.interval == 0s)
        return;
    // A message that was still on the wire at this poll has missed the slot that comes with the poll.
    bool missed_a_slot = last_message_ && now - *last_message_ < time_on_the_wire;
    if (last_poll_ && now < log_ends_) {
        const Time halfway = *last_poll_ + (now - *last_poll_) / 2;
        // If the first of two messages was too late for the halfway slot, the second is still waiting.
        if (slots_used_ >= slots_per_poll && first_slot_used_at_ > halfway)
            missed_a_slot = true;
        learn_slot_time(now - *last_poll_);
    }
    // Messages that may still wait in the display use up the new slots.
    slots_used_ = std::clamp(slots_used_ - slots_per_poll, missed_a_slot ? 1 : 0, slots_per_poll);
    first_slot_used_at_ = {};
    last_poll_ = now;
    log_ends_ = now + 2 * slots_per_poll * slot_time_.value_or(usual_slot_time) + 1s;
}

/// Touches and drawing only ever add time, so the shortest of the last few measurements counts. The time must not be
/// underestimated for long: a value that changes often would then be sent early, and take the slot that an answer
/// needs.
void Pacer::learn_slot_time(Duration between_polls) {
    constexpr Duration least_between_polls = 500ms; // closer lines were probably held up on their way
    constexpr std::size_t most_measurements = 3;
    polls_are_close_ = between_polls < least_between_polls;
    if (polls_are_close_)
        return;
    const Duration measured = between_polls / slots_per_poll;
    const bool was_touched = last_poll_ && busy_until_ > *last_poll_;
    if (was_touched) {
        slot_time_ = std::min(measured, slot_time_.value_or(usual_slot_time));
        return;
    }
    measurements_.push_back(measured);
    if (measurements_.size() > most_measurements)
        measurements_.pop_front();
    slot_time_ = *std::min_element(measurements_.begin(), measurements_.end());
}

void Pacer::hear_touch(Duration busy, Time now) {
    if (pacing_.interval == 0s)
        return;
    busy_until_ = std::min(std::max(busy_until_, now) + busy, now + longest_hold);
    if (free_at_ > now) // a message may be waiting in the display, and another would queue up behind it
        free_at_ = std::min(free_at_ + busy, now + 2 * pacing_.interval + longest_hold);
    if (log_ends_ > now)
        log_ends_ += busy;
}

void Pacer::forget_polls() {
    last_poll_.reset();
    log_ends_ = {};
    slots_used_ = std::min(slots_used_, 1); // the last message may still be waiting in the display
}

void Pacer::note_message(Time now) {
    const bool by_log = now < log_ends_;
    if (by_log && slots_used_ == 0 && now < first_slot_closes())
        first_slot_used_at_ = now;
    else if (by_log && slots_used_ == 0)
        ++slots_used_; // the first slot has gone by empty
    slots_used_ = std::min(slots_used_ + 1, 2 * slots_per_poll);
    last_message_ = now;
    // An answer that goes ahead of the interval takes its time from the next message.
    const Time start = by_log ? now : std::max(now, free_at_);
    free_at_ = std::max(start, busy_until_) + pacing_.interval;
}

Time Pacer::due(bool is_answer, Time now) const {
    const Time by_interval = std::max(due_by_interval(is_answer), log_ends_);
    if (now >= log_ends_)
        return by_interval;
    return std::min(due_by_log(is_answer, now), by_interval);
}

Time Pacer::due_by_interval(bool is_answer) const {
    if (!is_answer || !last_message_)
        return free_at_;
    // The interval leaves room for a slow board. An answer does not wait for that: it counts on the usual speed.
    const Duration without_room = pacing_.interval * 72 / 100;
    return std::max(*last_message_ + without_room, free_at_ - pacing_.interval);
}

Time Pacer::due_by_log(bool is_answer, Time now) const {
    if (slots_used_ >= slots_per_poll)
        return never;
    if (polls_are_close_) // the next poll may come before the slots that are calculated below
        return now;
    const Time first_slot = last_poll_.value_or(now) + slot_time();
    if (slots_used_ == 0 && now < first_slot_closes())
        return first_slot - lead;
    if (slots_used_ == 0 && is_answer) // the touch may have put the first slot off, so that it is still to come
        return now;
    return first_slot + slot_time() - lead;
}

/// Until it has been measured, the board is taken to be very fast. A message that is sent too early only has to wait in
/// the display, but one that is sent too late misses its slot.
Duration Pacer::slot_time() const {
    return slot_time_.value_or(usual_slot_time / 2);
}

Time Pacer::first_slot_closes() const {
    return last_poll_.value_or(Time()) + slot_time() - time_on_the_wire;
}

} // namespace idisp::intelligent
