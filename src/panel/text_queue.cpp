#include "idisp/panel/text_queue.hpp"

#include "idisp/panel/text_lines.hpp"

#include <cmath>

namespace idisp::panel {

TextWarning TextQueue::warn_once() {
    return [this](const std::string& topic, const std::string& message) {
        if (warned_.insert(topic).second)
            warn_(message);
    };
}

std::vector<Place> TextQueue::submit(SetText request, Time now) {
    request.text = without_terminal_codes(request.text);
    std::vector<Place> places;
    for (const SetText& text : family_->interpret(request, memory_, now, warn_once()))
        for (const Place place : enqueue(text, now))
            places.push_back(place);
    return places;
}

std::optional<Event> TextQueue::react(const Event& event, Time now) {
    const Reaction reaction = family_->react(event, memory_);
    if (reaction.text)
        enqueue(*reaction.text, now);
    return reaction.event;
}

void TextQueue::drop_stale(Time now) {
    while (pacing_.drops_stale && !going_stale_.empty() && going_stale_.begin()->first <= now) {
        const Place place = going_stale_.extract(going_stale_.begin()).value().second;
        enqueue({entries_.at(place).text.request.target, ""}, now);
    }
}

std::vector<Place> TextQueue::enqueue(const SetText& request, Time now) {
    std::vector<Place> places;
    for (FamilyText& text : family_->prepare(request, warn_once())) {
        places.push_back(text.place);
        const auto [at, is_new] = entries_.try_emplace(text.place, Entry{text});
        Entry& entry = at->second;
        const bool differs = is_new || !entry.text.looks_like(text);
        const Lane lane = differs ? note_change(entry, now) : Lane::busy;
        entry.text = std::move(text);
        entry.submitted = ++turns_;
        entry.given_at = now;
        going_stale_.erase({entry.stale_at, entry.text.place});
        entry.stale_at = entry.text.stale > 0s && !request.text.empty() ? now + entry.text.stale : never;
        if (entry.stale_at != never)
            going_stale_.emplace(entry.stale_at, entry.text.place);
        const bool was_changed = entry.changed;
        // Where messages cost nothing, every text goes out, in order: the user may have typed over it on the display.
        const bool is_unpaced = pacing_.interval == 0s;
        entry.changed = !entry.sent || entry.wiped || !entry.sent->looks_like(entry.text) || is_unpaced;
        move(entry, is_unpaced ? Lane::busy : std::min(lane, entry.lane), entry.changed == was_changed);
    }
    return places;
}

/// Returns the lane that the change deserves. Answers do not count, or a number that is being typed would turn busy.
TextQueue::Lane TextQueue::note_change(Entry& entry, Time now) const {
    const double fading = std::exp2(-to_seconds(now - entry.changed_at) / to_seconds(half_life));
    const double liveliness = entry.liveliness * fading;
    if (now < answers_until_ && liveliness < busy_liveliness - 1)
        return Lane::answer;
    entry.liveliness = liveliness + 1;
    entry.changed_at = now;
    return entry.liveliness < busy_liveliness ? Lane::quiet : Lane::busy;
}

void TextQueue::forget(Place place) {
    const auto found = entries_.find(place);
    if (found == entries_.end())
        return;
    for (auto& lane : lanes_)
        lane.erase(found->second.turn);
    going_stale_.erase({found->second.stale_at, place});
    entries_.erase(found);
}

void TextQueue::rename(const Family& family) {
    using Given = std::pair<SetText, Time>;
    std::vector<Given> requests;
    for (const auto& [target, given] : std::exchange(placeless_, {}))
        requests.push_back({{target, given.first}, given.second});
    std::map<std::uint64_t, Given> in_order;
    for (const auto& [place, entry] : std::exchange(entries_, {}))
        in_order.emplace(entry.submitted, Given{entry.text.request, entry.given_at});
    for (const auto& [submitted, given] : in_order)
        requests.push_back(given);

    family_ = &family;
    lanes_ = {};
    going_stale_.clear();
    answers_until_ = {};
    screen_ = logged_screen();
    for (const auto& [request, time] : requests) {
        try {
            enqueue(request, time);
        } catch (const Error&) {
            placeless_[request.target] = {request.text, time};
        }
    }
}

void TextQueue::set_pacing(Pacing pacing) {
    pacing_ = pacing;
    pacer_ = Pacer(pacing);
}

void TextQueue::hear(const Event& event, Time now) {
    answers_until_ = now + time_to_answer;
    pacer_.hear_touch(family_->busy_after(event), now);
    if (event.kind == EventKind::screen || event.kind == EventKind::page)
        restore(event.kind == EventKind::screen ? event.value : std::nullopt);
    if (const auto typed_over = family_->place_set_by(event))
        forget(*typed_over);
}

void TextQueue::hear_poll(Time now) {
    const bool had_stopped = pacer_.log_ends() != Time() && now >= pacer_.log_ends();
    if (had_stopped) // the display may have been reset meanwhile
        screen_is_logged_ = false;
    pacer_.hear_poll(now);
}

void TextQueue::hear_screen(std::int64_t screen) {
    if (screen_ != screen)
        restore(screen);
    screen_is_logged_ = true;
}

void TextQueue::hear_redraw(std::optional<std::int64_t> screen) {
    pacer_.forget_polls();
    restore(screen);
    screen_is_logged_ = screen.has_value();
}

/// The text that was sent last goes last: it may still be waiting in the display, and will then be drawn anyway.
void TextQueue::restore(std::optional<std::int64_t> screen) {
    screen_ = screen;
    std::map<std::pair<Time, std::uint64_t>, Entry*> oldest_first;
    for (auto& [place, entry] : entries_)
        oldest_first[{entry.sent_at, entry.turn}] = &entry;
    for (const auto& [age, entry] : oldest_first) {
        entry->wiped = family_->reach(entry->text, screen) == Reach::shown;
        entry->changed = entry->changed || entry->wiped;
        move(*entry, std::min(entry->lane, Lane::busy), false);
    }
}

std::optional<std::int64_t> TextQueue::logged_screen() const {
    return screen_is_logged_ ? screen_ : std::nullopt;
}

/// `if_shown` is the lane for a change that is on this screen.
void TextQueue::move(Entry& entry, Lane if_shown, bool keep_turn) {
    for (auto& lane : lanes_)
        lane.erase(entry.turn);
    if (!keep_turn)
        entry.turn = ++turns_;
    const Reach reach = family_->reach(entry.text, screen_);
    if (reach == Reach::wrong)
        entry.lane = Lane::none;
    else if (reach == Reach::elsewhere)
        entry.lane = entry.changed ? Lane::elsewhere : Lane::repeat_elsewhere;
    else if (!entry.changed)
        entry.lane = Lane::repeat;
    else
        entry.lane = entry.text.is_urgent ? Lane::urgent : if_shown;
    if (entry.lane != Lane::none)
        lanes_.at(number_of(entry.lane)).emplace(entry.turn, entry.text.place);
}

const TextQueue::Entry* TextQueue::first_in(Lane lane) const {
    const auto& places = lanes_.at(number_of(lane));
    return places.empty() ? nullptr : &entries_.at(places.begin()->second);
}

/// Texts for other screens go out too, as a reboot changes the screen unseen, but not while the log would tell of it.
Time TextQueue::ready_at(const Entry& entry) const {
    if (entry.lane == Lane::none || (!entry.changed && pacing_.refresh == 0s))
        return never;
    const Time ready = entry.changed ? Time() : entry.sent_at + pacing_.refresh;
    const bool is_elsewhere = entry.lane == Lane::elsewhere || entry.lane == Lane::repeat_elsewhere;
    return is_elsewhere && screen_is_logged_ ? std::max(ready, pacer_.log_ends()) : ready;
}

bool TextQueue::has_changes(Time now) const {
    for (const Lane lane : {Lane::urgent, Lane::answer, Lane::quiet, Lane::busy, Lane::elsewhere})
        if (const Entry* entry = first_in(lane); entry != nullptr && ready_at(*entry) <= now)
            return true;
    return false;
}

bool TextQueue::is_waiting(Place place) const {
    const auto found = entries_.find(place);
    return found != entries_.end() && found->second.lane <= Lane::busy;
}

Time TextQueue::due(Time now) const {
    Time earliest = never;
    for (std::size_t lane = 0; lane < lane_count; ++lane)
        if (const Entry* entry = first_in(static_cast<Lane>(lane)))
            earliest = std::min(earliest, ready_at(*entry));
    const bool is_pressing = first_in(Lane::urgent) != nullptr || first_in(Lane::answer) != nullptr;
    const Time next_stale = pacing_.drops_stale && !going_stale_.empty() ? going_stale_.begin()->first : never;
    return std::min(std::max(earliest, pacer_.due(is_pressing, now)), next_stale);
}

Place TextQueue::choose(Time now) {
    std::map<Lane, const Entry*> ready;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
        const Entry* entry = first_in(static_cast<Lane>(lane));
        if (entry == nullptr || ready_at(*entry) > now)
            continue;
        const Entry*& first = ready[std::min(entry->lane, Lane::elsewhere)];
        if (first == nullptr || entry->turn < first->turn)
            first = entry;
    }
    Lane chosen = ready.begin()->first;
    int longest_wait = (chosen <= Lane::answer ? 2 * most_passed_over : most_passed_over) - 1;
    std::map<Lane, int> passed_over;
    for (const auto& [lane, entry] : ready) {
        passed_over[lane] = passed_over_[lane] + 1;
        if (passed_over_[lane] > longest_wait) {
            longest_wait = passed_over_[lane];
            chosen = lane;
        }
    }
    passed_over.erase(chosen);
    passed_over_ = std::move(passed_over);
    return ready.at(chosen)->text.place;
}

/// The label's waiting rows are cut into messages from the last row up, which needs the fewest: a message has a line
/// break for every row above its last. Rows that are due to be repeated then fill the room that is left.
std::vector<FamilyText> TextQueue::message_with(Place place, Time now) const {
    std::vector<FamilyText> rows;
    std::vector<FamilyText> extras;
    const auto first = entries_.lower_bound({.label = place.label, .variant = place.variant});
    const auto end = entries_.lower_bound({.label = place.label, .variant = place.variant + 1});
    for (auto at = first; at != end; ++at) {
        const Entry& entry = at->second;
        if (ready_at(entry) <= now && entry.text.look == entries_.at(place).text.look)
            (entry.changed == entries_.at(place).changed ? rows : extras)
                .push_back(entry.sent ? family_->covering(entry.text, *entry.sent) : entry.text);
    }
    std::vector<FamilyText> message;
    const auto try_to_add = [&](const FamilyText& text) {
        const auto at = message.insert(std::find_if(message.begin(), message.end(),
                                                    [&](const FamilyText& other) { return other.place > text.place; }),
                                       text);
        if (message.size() == 1 || family_->share_a_message(message))
            return true;
        message.erase(at);
        return false;
    };
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
        if (try_to_add(*row))
            continue;
        if (row->place < place)
            break;
        message = {*row};
    }
    std::for_each(extras.begin(), extras.end(), try_to_add);
    return message;
}

std::vector<FamilyText> TextQueue::take(Time now) {
    drop_stale(now);
    if (now < due(now))
        return {};
    std::vector<FamilyText> message = message_with(choose(now), now);
    for (const FamilyText& text : message) {
        Entry& entry = entries_.at(text.place);
        entry.sent = entry.text;
        entry.sent_at = now;
        entry.wiped = false;
        entry.changed = false;
        move(entry, Lane::none, false);
        if (!text.is_kept)
            forget(text.place);
    }
    pacer_.note_message(now);
    return message;
}

} // namespace idisp::panel
