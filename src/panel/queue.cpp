#include "idisp/panel/queue.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace idisp::panel {
namespace {

/// A lane that has been passed over this often gets the next message, so that nothing starves. An answer or an
/// urgent text gives way only to a lane that has been passed over twice as often.
constexpr int most_passed_over = 4;
/// A quiet value that changes this soon after a touch is taken for the answer to it.
constexpr Duration time_to_answer = 2s;
/// A default waits this long for a value to replace it.
constexpr Duration time_for_first_values = 1s;
/// Each change adds 1 to a value's liveliness, which halves in this time.
constexpr Duration half_life = 20s;
/// From this liveliness on, a value is busy.
constexpr double busy_liveliness = 2.5;

/// Keeps the rows in rising order. False, and the row is not added, if they would no longer fit in one message.
bool add_row(std::vector<Text>& rows, const Text& row, const Targets& targets) {
    const auto next =
        std::find_if(rows.begin(), rows.end(), [&](const Text& other) { return other.place > row.place; });
    const auto added = rows.insert(next, row);
    if (rows.size() == 1 || targets.pack(rows))
        return true;
    rows.erase(added);
    return false;
}

} // namespace

void Queue::put(const Text& text, Time now) {
    const auto [at, is_new] = entries_.try_emplace(text.place, Entry{text});
    Entry& entry = at->second;
    const bool differs = is_new || !entry.text.looks_like(text);
    const Lane deserved = differs ? note_change(entry, now) : Lane::busy;
    entry.text = text;

    // Where messages cost nothing, an equal text goes out too: the user may have typed over it on the display.
    const bool is_on_display = entry.sent && !entry.wiped && entry.sent->looks_like(text);
    const bool changed = !is_on_display || rules_.keeps_order;
    if (entry.changed != changed) {
        entry.changed = changed;
        go_last(entry);
    }
    choose_lane(entry, rules_.keeps_order ? Lane::busy : std::min(deserved, entry.lane));
}

void Queue::put_default(const Text& text, Time now) {
    put(text, now);
    if (rules_.keeps_order)
        return;
    Entry& entry = entries_.at(text.place);
    entry.liveliness = 0;
    entry.held_until = now + time_for_first_values;
    choose_lane(entry, Lane::late);
}

void Queue::put_as_sent(const Text& text, Time now) {
    const auto at = entries_.try_emplace(text.place, Entry{text}).first;
    Entry& entry = at->second;
    entry.text = text;
    note_sent(entry, now);
}

/// Returns the lane that the change deserves. An answer adds nothing to the liveliness, or a number that is being typed
/// would turn busy.
Queue::Lane Queue::note_change(Entry& entry, Time now) const {
    const double fading = std::exp2(-to_seconds(now - entry.changed_at) / to_seconds(half_life));
    const double liveliness = entry.liveliness * fading;
    if (now < answers_until_ && liveliness < busy_liveliness - 1)
        return Lane::answer;
    entry.liveliness = liveliness + 1;
    entry.changed_at = now;
    return entry.liveliness < busy_liveliness ? Lane::quiet : Lane::busy;
}

void Queue::note_sent(Entry& entry, Time now) {
    entry.sent = entry.text;
    entry.sent_at = now;
    entry.wiped = false;
    entry.is_redrawn = false;
    entry.changed = false;
    go_last(entry);
    choose_lane(entry, Lane::none);
}

void Queue::send_again(const Place& place) {
    const auto found = entries_.find(place);
    if (found == entries_.end())
        return;
    Entry& entry = found->second;
    entry.wiped = true;
    if (std::exchange(entry.changed, true))
        return;
    go_last(entry);
    choose_lane(entry, Lane::busy);
}

void Queue::forget(const Place& place) {
    const auto found = entries_.find(place);
    if (found == entries_.end())
        return;
    leave_lane(found->second);
    entries_.erase(found);
}

void Queue::note_touch(Time now) {
    answers_until_ = now + time_to_answer;
}

void Queue::set_screen(std::optional<int> screen) {
    screen_ = screen;
    for (auto& [place, entry] : entries_)
        choose_lane(entry, std::min(entry.lane, Lane::busy));
}

/// The text that was sent last goes last: it may still be waiting in the display, and will then be drawn anyway.
void Queue::note_wipe() {
    std::map<std::pair<Time, std::uint64_t>, Entry*> oldest_first;
    for (auto& [place, entry] : entries_) {
        const bool is_elsewhere = screen_ && entry.text.screen && entry.text.screen != screen_;
        const bool is_under_way = entry.text.is_sent_once && !entry.changed;
        if (!is_elsewhere && !is_under_way)
            oldest_first[{entry.sent_at, entry.turn}] = &entry;
    }
    for (const auto& [age, entry] : oldest_first) {
        entry->is_redrawn = entry->is_redrawn || screen_;
        if (entry->text.is_blank) {
            choose_lane(*entry, Lane::late);
            continue;
        }
        entry->wiped = targets_->reach(entry->text, screen_) == Reach::shown;
        entry->changed = entry->changed || entry->wiped;
        go_last(*entry);
        choose_lane(*entry, std::min(entry->lane, Lane::busy));
    }
}

void Queue::leave_lane(const Entry& entry) {
    if (entry.lane != Lane::none)
        lanes_.at(number_of(entry.lane)).erase(entry.turn);
}

/// Takes the entry out of its lane, and gives it the last turn. `choose_lane` must follow, to put it in a lane again.
void Queue::go_last(Entry& entry) {
    leave_lane(entry);
    entry.turn = ++turns_;
}

/// `for_a_change` is the lane that it gets if it has changed, may be on this screen, and is not urgent.
void Queue::choose_lane(Entry& entry, Lane for_a_change) {
    leave_lane(entry);
    const Reach reach = targets_->reach(entry.text, screen_);
    const bool is_needless = entry.text.is_blank && entry.is_redrawn && !entry.changed;
    if (reach == Reach::wrong || is_needless)
        entry.lane = Lane::none;
    else if (reach == Reach::elsewhere)
        entry.lane = entry.changed ? Lane::elsewhere : Lane::repeat_elsewhere;
    else if (!entry.changed)
        entry.lane = Lane::repeat;
    else if (entry.text.is_urgent && for_a_change != Lane::late)
        entry.lane = Lane::urgent;
    else
        entry.lane = for_a_change;
    if (entry.lane != Lane::none)
        lanes_.at(number_of(entry.lane)).emplace(entry.turn, entry.text.place);
}

const Text* Queue::text_at(const Place& place) const {
    const auto found = entries_.find(place);
    return found != entries_.end() ? &found->second.text : nullptr;
}

bool Queue::was_last_sent(const Text& text) const {
    const auto found = entries_.find(text.place);
    if (found == entries_.end())
        return false;
    const std::optional<Text>& sent = found->second.sent;
    return sent && sent->looks_like(text);
}

bool Queue::has_sent(const Place& place) const {
    const auto found = entries_.find(place);
    return found != entries_.end() && !found->second.changed;
}

bool Queue::is_waiting(const Place& place) const {
    const auto found = entries_.find(place);
    return found != entries_.end() && found->second.lane <= Lane::late;
}

std::set<Place> Queue::waiting() const {
    std::set<Place> places;
    for (const auto& [place, entry] : entries_)
        if (entry.lane <= Lane::late)
            places.insert(place);
    return places;
}

std::vector<const Queue::Entry*> Queue::first_in_each_lane() const {
    std::vector<const Entry*> first;
    for (const auto& lane : lanes_)
        if (!lane.empty())
            first.push_back(&entries_.at(lane.begin()->second));
    return first;
}

/// A reset may change the screen without our knowing, so texts for other screens go out too. That is not needed while
/// the screen is followed.
Time Queue::ready_at(const Entry& entry, const Pace& pace) const {
    if (entry.lane == Lane::none || (!entry.changed && rules_.refresh == 0s))
        return never;
    if (entry.lane == Lane::late)
        return entry.held_until;
    const Time ready = entry.changed ? Time() : entry.sent_at + rules_.refresh;
    const bool is_elsewhere = entry.lane == Lane::elsewhere || entry.lane == Lane::repeat_elsewhere;
    return is_elsewhere ? std::max(ready, pace.screen_is_followed_until) : ready;
}

Time Queue::due(const Pace& pace) const {
    Time earliest = never;
    for (const Entry* entry : first_in_each_lane()) {
        const Time slot = entry->lane <= Lane::answer ? pace.answer_at : pace.next_at;
        earliest = std::min(earliest, std::max(ready_at(*entry, pace), slot));
    }
    return earliest;
}

/// Takes the most urgent lane that has a text ready, unless another lane has been passed over too often.
Place Queue::choose(const Pace& pace, Time now) {
    std::map<Lane, const Entry*> ready;
    for (const Entry* entry : first_in_each_lane()) {
        if (ready_at(*entry, pace) > now)
            continue;
        const Lane lane = std::min(entry->lane, Lane::elsewhere); // `elsewhere` and the repeats count as one
        const Entry*& first = ready[lane];
        if (first == nullptr || entry->turn < first->turn)
            first = entry;
    }
    Lane chosen = ready.begin()->first;
    int wait_needed = chosen <= Lane::answer ? 2 * most_passed_over : most_passed_over;
    std::map<Lane, int> passed_over;
    for (const auto& [lane, entry] : ready) {
        const int wait = passed_over_[lane];
        passed_over[lane] = wait + 1;
        if (wait >= wait_needed) {
            chosen = lane;
            wait_needed = wait + 1; // a later lane wins only if it has waited longer
        }
    }
    passed_over.erase(chosen);
    passed_over_ = std::move(passed_over);
    return ready.at(chosen)->text.place;
}

/// The label's waiting rows are cut into messages from the last row up, which needs the fewest: a message has a line
/// break for every row above its last. This returns the message that has `place` in it. The label's other rows that are
/// ready, usually repeats, fill the room that is left.
std::vector<Text> Queue::texts_to_go_with(const Place& place, const Pace& pace, Time now) const {
    const Entry& chosen = entries_.at(place);
    std::vector<Text> rows;
    std::vector<Text> fillers;
    const auto first = entries_.lower_bound({place.label, place.variant, place.variable});
    for (auto at = first; at != entries_.end() && at->first.is_in_label_of(place); ++at) {
        const Entry& entry = at->second;
        if (chosen.text.needs_all_rows) {
            rows.push_back(entry.text);
            continue;
        }
        if (ready_at(entry, pace) > now || entry.text.look != chosen.text.look)
            continue;
        std::vector<Text>& group = entry.changed == chosen.changed ? rows : fillers;
        group.push_back(entry.sent ? targets_->covering(entry.text, *entry.sent) : entry.text);
    }
    if (chosen.text.needs_all_rows)
        return rows;
    std::vector<Text> texts;
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
        if (add_row(texts, *row, *targets_))
            continue;
        const bool has_chosen_row = row->place < place;
        if (has_chosen_row)
            break;
        texts = {*row}; // drop the full message, and start the next
    }
    for (const Text& filler : fillers)
        add_row(texts, filler, *targets_);
    return texts;
}

std::optional<Message> Queue::take(const Pace& pace, Time now) {
    if (now < due(pace))
        return std::nullopt;
    const Place chosen = choose(pace, now);
    std::vector<Text> texts = texts_to_go_with(chosen, pace, now);
    for (const Text& text : texts)
        note_sent(entries_.at(text.place), now);
    Bytes bytes = targets_->pack(texts).value_or(Bytes());
    return Message{.texts = std::move(texts), .bytes = std::move(bytes)};
}

} // namespace idisp::panel
