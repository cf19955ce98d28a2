#include "idisp/protocols/nextion/entries.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::nextion {
namespace {

using panel::EventKind;
using panel::PlaceKind;

constexpr Duration longest_press = 10s;

} // namespace

void EntryReader::learn(const panel::Project& project) {
    for (const auto& [name, place] : project.places)
        if (place.kind != PlaceKind::key)
            known_[place.kind == PlaceKind::graph ? place.spelling : place.wire_name] = {name, place};
}

std::string EntryReader::name_for(const std::string& variable) const {
    const auto found = known_.find(variable);
    return found != known_.end() ? found->second.first : "";
}

bool EntryReader::has_id(const std::string& variable) const {
    const auto found = known_.find(variable);
    return found != known_.end() && found->second.second.id;
}

bool EntryReader::can_be_entered(const std::string& variable) const {
    return has_id(variable) || entered_.contains(variable);
}

bool EntryReader::is_being_touched(const std::string& variable) const {
    const auto is_for_it = [&](const Report& report) { return report.place && report.place->wire_name == variable; };
    return (press_ && press_->variable == variable) || std::any_of(reports_.begin(), reports_.end(), is_for_it);
}

bool EntryReader::give_up_press(Time now) {
    if (press_ && !press_->ends_at)
        press_->ends_at = now + longest_press;
    if (!press_ || now < press_->ends_at)
        return false;
    press_.reset();
    return true;
}

void EntryReader::rescue_entry(const std::string& variable, const Bytes& before) {
    for (Report& report : reports_) {
        if (!report.place || report.place->wire_name != variable)
            continue;
        if (report.values_before == 0)
            report.overwritten_entry = before;
        else if (report.values_before == 1)
            report.is_lost = true;
    }
}

void EntryReader::drop_entries_on(std::optional<int> page) {
    press_.reset();
    for (Report& report : reports_)
        if (report.place && (!page || report.place->page == page))
            report.is_lost = true;
}

void EntryReader::on_report(ByteView frame) {
    const std::optional<panel::Event> event = decode_event(frame, charset_);
    if (!event)
        return;
    Report report{.event = *event, .values_before = values_heard()};
    for (const auto& [variable, known] : known_)
        if (event->id && known.second.id == event->id && known.second.page == event->page)
            report.place = known.second;
    if (report.place && event->pressed == true) {
        press_ = Press{report.place->wire_name};
        return;
    }
    if (report.place)
        press_.reset();
    reports_.push_back(std::move(report));
    if (reports_.size() == 1 && !needs_question(reports_.front()))
        finish_report({});
}

/// A project prints a component's name, with or without its page and its attribute.
std::vector<const panel::Location*> EntryReader::places_meant_by(const panel::Event& event) const {
    if (event.place.empty())
        return {};
    const PlaceKind kind = event.kind == EventKind::text ? PlaceKind::text : PlaceKind::value;
    std::vector<const panel::Location*> places;
    for (const auto& [variable, known] : known_) {
        const panel::Location& place = known.second;
        const auto is_called = [&](const std::string& name) { return ("." + name).ends_with("." + event.place); };
        if (place.kind == kind && (is_called(place.spelling) || is_called(variable)))
            places.push_back(&place);
    }
    return places;
}

bool EntryReader::needs_question(const Report& report) const {
    const std::vector<const panel::Location*> places = places_meant_by(report.event);
    const bool lacks_page = !places.empty() && !places.front()->wire_name.starts_with(report.event.place + ".") &&
                            places.front()->wire_name != report.event.place;
    return lacks_page || (report.place && !report.overwritten_entry && !report.is_lost);
}

void EntryReader::do_own_work(Time now) {
    const Report& report = reports_.front();
    if (!needs_question(report))
        return report.place ? finish_entry(report.overwritten_entry) : finish_report({});
    if (report.place)
        return read_entry(*report.place, attempts, now);
    // The touch may itself have turned the page, or have followed a turn that we have not heard of.
    const Sequel finish = [this, before = page()](const Replies& replies, Time /*now*/) {
        finish_report(replies.page ? std::set{*replies.page, before.value_or(*replies.page)} : std::set<int>());
    };
    ask({}, 0, finish, now);
}

void EntryReader::read_entry(const panel::Location& place, int tries_left, Time now) {
    const Bytes get = command("get " + place.wire_name);
    const Sequel judge = [this, place, tries_left](const Replies& replies, Time then) {
        const bool is_lost = reports_.front().is_lost;
        if (!is_lost && replies.agree())
            finish_entry(replies.values[0]);
        else if (!is_lost && tries_left > 1)
            read_entry(place, tries_left - 1, then);
        else
            finish_entry(std::nullopt);
    };
    ask(concatenated({get, get}), 2, judge, now);
}

/// An entry that could not be read gives only its release, without a name.
void EntryReader::finish_entry(std::optional<Bytes> content) {
    const Report report = std::move(reports_.front());
    reports_.pop_front();
    panel::Event event = content ? decode_value(*content, charset_) : report.event;
    if (content && report.place)
        event.place = report.place->spelling;
    tell(event);
    if (!content || report.overwritten_entry) // so that the display shows what the panel has
        tell(panel::Redraw{page()});
}

/// With no possible pages, the page is not known.
void EntryReader::finish_report(const std::set<int>& possible_pages) {
    panel::Event event = std::move(reports_.front().event);
    reports_.pop_front();
    std::vector<const panel::Location*> places = places_meant_by(event);
    std::erase_if(places, [&](const panel::Location* place) {
        return !possible_pages.empty() && !possible_pages.contains(place->page.value_or(-1));
    });
    if (places.size() == 1) {
        event.place = places.front()->spelling;
        entered_.insert(places.front()->wire_name);
        on_entry(places.front()->wire_name);
    }
    tell(std::move(event));
}

void EntryReader::flush() {
    Conversation::flush();
    while (!reports_.empty())
        finish_report({});
}

} // namespace idisp::nextion
