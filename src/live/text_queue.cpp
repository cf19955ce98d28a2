#include "idisp/live/text_queue.hpp"

#include "idisp/live/text_lines.hpp"

namespace idisp::live {
namespace {

/// After this many messages with changes, a text that is due to be repeated gets one.
constexpr int most_changes_in_a_row = 4;
/// Events cannot hold texts back for longer than this after the last of them.
constexpr Duration longest_hold = 6s;

} // namespace

void TextQueue::submit(SetText request) {
    request.text = without_terminal_codes(request.text);
    const TextWarning warn_once = [this](const std::string& topic, const std::string& message) {
        if (warned_.insert(topic).second)
            warn_(message);
    };
    for (Text& text : family_.prepare(request, warn_once)) {
        Entry& entry = entries_.try_emplace(text.place, Entry{text}).first->second;
        entry.text = std::move(text);
        // Where messages cost nothing, every text goes out: the user may have typed over it on the display.
        const bool changed =
            !entry.sent || entry.wiped || entry.sent->bytes != entry.text.bytes || pacing_.interval == 0s;
        move(entry, changed, changed == entry.changed);
    }
}

void TextQueue::hear(const Event& event, Time now) {
    if (const Duration busy = pacing_.interval > 0s ? family_.busy_after(event) : 0s; busy > 0s) {
        busy_until_ = std::min(std::max(busy_until_, now) + busy, now + longest_hold);
        if (free_at_ > now) // a message may be waiting in the display, and another would queue up behind it
            free_at_ = std::min(free_at_ + busy, now + pacing_.interval + longest_hold);
    }
    if (event.kind == EventKind::screen || event.kind == EventKind::page)
        restore(event.kind == EventKind::screen ? event.value : std::nullopt);
}

void TextQueue::restore(std::optional<std::int64_t> screen) {
    screen_ = screen;
    for (auto& [place, entry] : entries_) {
        entry.wiped = family_.reach(entry.text, screen) == Reach::shown;
        move(entry, entry.wiped || entry.changed, entry.changed || !entry.wiped);
    }
}

void TextQueue::move(Entry& entry, bool changed, bool keep_turn) {
    for (Lane& any : lanes_)
        any.erase(entry.turn);
    entry.turn = keep_turn ? entry.turn : ++turns_;
    entry.changed = changed;
    entry.reach = family_.reach(entry.text, screen_);
    if (entry.reach != Reach::wrong)
        lanes_.at((changed ? 2 : 0) + (entry.reach == Reach::shown ? 1 : 0)).emplace(entry.turn, entry.text.place);
}

Time TextQueue::ready_at(const Entry& entry) const {
    if (entry.reach == Reach::wrong)
        return never;
    if (entry.changed)
        return {};
    return pacing_.refresh > 0s ? entry.sent_at + pacing_.refresh : never;
}

Time TextQueue::due() const {
    Time earliest = never;
    for (const Lane& any : lanes_)
        if (!any.empty())
            earliest = std::min(earliest, ready_at(entries_.at(any.begin()->second)));
    return std::max(earliest, free_at_);
}

/// Texts for other screens are treated like repeats. They still go out, as a reboot changes the screen unseen.
Place TextQueue::choose(Time now) {
    const Lane& urgent = lane(true, true);
    const Lane* spare = nullptr;
    for (const Lane& other : lanes_)
        if (&other != &urgent && !other.empty() && ready_at(entries_.at(other.begin()->second)) <= now &&
            (spare == nullptr || other.begin()->first < spare->begin()->first))
            spare = &other;
    const bool is_change = spare == nullptr || (!urgent.empty() && changes_in_a_row_ < most_changes_in_a_row);
    changes_in_a_row_ = is_change ? std::min(changes_in_a_row_ + 1, most_changes_in_a_row) : 0;
    return (is_change ? urgent : *spare).begin()->second;
}

/// The label's waiting rows are cut into messages from the last row up, which needs the fewest: a message has a line
/// break for every row above its last. Rows that are due to be repeated then fill the room that is left.
std::vector<Text> TextQueue::message_with(Place place, Time now) const {
    std::vector<Text> rows;
    std::vector<Text> extras;
    const auto first = entries_.lower_bound({.label = place.label, .variant = place.variant});
    const auto end = entries_.lower_bound({.label = place.label, .variant = place.variant + 1});
    for (auto at = first; at != end; ++at) {
        const Entry& entry = at->second;
        if (ready_at(entry) <= now)
            (entry.changed == entries_.at(place).changed ? rows : extras)
                .push_back(entry.sent ? family_.covering(entry.text, *entry.sent) : entry.text);
    }
    std::vector<Text> message;
    const auto try_to_add = [&](const Text& text) {
        const auto at = message.insert(
            std::find_if(message.begin(), message.end(), [&](const Text& other) { return other.place > text.place; }),
            text);
        if (message.size() == 1 || family_.share_a_message(message))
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

std::vector<Text> TextQueue::take(Time now) {
    if (now < due())
        return {};
    std::vector<Text> message = message_with(choose(now), now);
    for (const Text& text : message) {
        Entry& entry = entries_.at(text.place);
        entry.sent = entry.text;
        entry.sent_at = now;
        entry.wiped = false;
        move(entry, false);
    }
    free_at_ = std::max(now, busy_until_) + pacing_.interval;
    return message;
}

} // namespace idisp::live
