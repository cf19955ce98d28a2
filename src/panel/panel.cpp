#include "idisp/panel/panel.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/fitting.hpp"

namespace idisp::panel {
namespace {

constexpr std::size_t most_targets = 100'000;
/// In bytes. No display could show that much, so a longer text is refused before any time is spent on it.
constexpr std::size_t longest_text = std::size_t{1} << 16;

/// For a text that has been refused. Emoji are dropped for every sender. The rest is mended only where there is nobody
/// to hand an error back to. Returns the same text if nothing helps.
std::string other_text_to_try(const Value& value, const Targets& targets, OnRefusal on_refusal,
                              const TextWarning& warn) {
    if (value.text.size() > longest_text)
        return value.text;
    std::string text = without_emoji(value.text);
    if (text != value.text || on_refusal != OnRefusal::clears_and_warns)
        return text;
    text = mended_text(value, targets);
    if (text != value.text)
        warn("mended " + value.target, format_text("{} cannot show {}, and gets {} instead", quote(value.target),
                                                   quote(value.text), quote(text)));
    return text;
}

} // namespace

std::vector<Place> Panel::set(const Line& line, Time now, const Sender& sender) {
    const Targets& targets = chosen(sender.targets);
    std::vector<Delivery> deliveries = deliveries_in(line, targets, sender.warn);
    Arrival arrival{.targets = targets, .warn = sender.warn, .now = now, .given_at = now};
    Hearing hearing;
    if (line.connection != ConnectionId::none && !deliveries.empty()) {
        hear(SignOfLife{line.connection, now}, now);
        hearing = brokers_.hear(line, now);
        arrival.given_at = hearing.first_heard_at;
        arrival.from = {.kind = Provenance::Kind::broker, .connection = line.connection, .message = hearing.message};
    }

    std::vector<Place> places;
    std::exception_ptr first_refusal;
    for (Delivery& delivery : deliveries) {
        try {
            for (const Place& place : receive(std::move(delivery), hearing, sender, arrival))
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

std::vector<Place> Panel::receive(Delivery delivery, const Hearing& hearing, const Sender& sender,
                                  const Arrival& arrival) {
    if (delivery.is_availability && hearing.kind == Hearing::Kind::outdated_repeat)
        return {};
    if (delivery.is_availability)
        return hear_availability(delivery, sender, arrival);
    Value& value = delivery.value;
    const Target target = arrival.targets.find(value.target); // an unknown name is an error for every sender
    if (target.shares_its_variable && sender.is_alone)
        throw bad_input(format_text("setting {} would clear the other bits of its variable", quote(value.target)),
                        "keep the panel alive with `idisp run`, or send the whole number to the variable's place");
    if (hearing.kind != Hearing::Kind::news && take_as_repeat(target, hearing, arrival))
        return {};
    if (target.feed != nullptr && brokers_.is_away(target.feed->device.availability, arrival.now)) {
        if (delivery.topic.empty())
            warn_of_no_value(value.target, bad_input("its device is offline"), arrival.warn);
        return clear(target, value.target, arrival);
    }
    if (target.feed != nullptr)
        value.text = target.feed->map.applied_to(value.text);
    if (!delivery.topic.empty() && take_as_echo(target, value, arrival))
        return {};
    return deliver(target, delivery, delivery.topic.empty() ? sender.on_refusal : OnRefusal::clears_and_warns, arrival);
}

std::vector<Place> Panel::deliver(const Target& target, const Delivery& delivery, OnRefusal on_refusal,
                                  const Arrival& arrival) {
    const Value& value = delivery.value;
    try {
        return set_target(target, value, arrival);
    } catch (const Error& error) {
        const std::string other = other_text_to_try(value, arrival.targets, on_refusal, arrival.warn);
        if (other != value.text)
            return deliver(target, {{value.target, other}, delivery.topic}, on_refusal, arrival);
        if (target.is_setting && !delivery.topic.empty()) {
            arrival.warn("setting " + target.name, format_text("the {} stays as it is: {}", target.name, error.what()));
            return {};
        }
        if (on_refusal == OnRefusal::throws || target.is_setting)
            throw;
        std::vector<Place> places = clear(target, value.target, arrival);
        if (on_refusal == OnRefusal::clears_and_throws)
            throw;
        const bool lacks_field = !delivery.topic.empty() && trim(value.text).starts_with('{');
        const std::string hint = lacks_field ? R"(choose a member of that JSON with "field")" : error.hint();
        warn_of_no_value(value.target, Error(error.status(), error.what(), hint), arrival.warn);
        return places;
    }
}

/// Makes the target show that it has no value. If it cannot, its old value is forgotten, so that it is not sent again.
std::vector<Place> Panel::clear(const Target& target, const std::string& spelt, const Arrival& arrival) {
    try {
        return set_target(target, {spelt, ""}, arrival);
    } catch (const Error&) {
        forget(target.name);
        return {};
    }
}

std::vector<Place> Panel::set_target(const Target& target, const Value& value, const Arrival& arrival) {
    if (value.text.size() > longest_text)
        throw bad_input(format_text("a text of {} bytes is too long for any display", value.text.size()),
                        R"(shorten it, or take a "field" of it)");
    if (contains(value.text, to_utf8(replacement_character)))
        throw bad_input(format_text("the text {} has bytes that are not UTF-8", quote(value.text)),
                        std::string(hint_to_convert));
    if (records_.size() >= most_targets && !records_.contains(target.name))
        throw bad_input(format_text("{} targets have a value already", most_targets), "send values to fewer targets");
    Known known{.value = value, .given_at = arrival.given_at, .from = arrival.from};
    const Record* old = record_of(target.name);
    if (old != nullptr)
        known.kept = old->known.kept;
    if (target.widget != nullptr)
        known.value.text = target.widget->remember(value, known.kept, arrival.given_at);
    known = described_by(arrival.targets, target, std::move(known));
    // An entry that a program sends back is still an entry.
    known.from.is_entry = old != nullptr && old->known.from.is_entry && old->known.encoded && known.encoded &&
                          old->known.encoded->text.looks_like(known.encoded->text);
    return store(std::move(known), arrival.now, arrival.warn);
}

/// None if the value has expired, and its place cannot show that.
std::vector<Text> Panel::texts_for(const Known& known, const TextWarning& warn) const {
    if (!known.encoded)
        return targets_->prepare(known.has_expired ? Value{known.value.target, ""} : known.value, warn);
    const std::optional<Text>& text = known.has_expired ? known.encoded->blank : known.encoded->text;
    return text ? std::vector{*text} : std::vector<Text>();
}

/// Every value goes through here. Throws before it changes anything.
std::vector<Place> Panel::store(Known known, Time now, const TextWarning& warn) {
    const std::string name = name_for(known, *targets_);
    const Time expiry = expiry_of(known, stale_of(known), brokers_);
    if (known.has_expired != (expiry <= now)) {
        known.has_expired = !known.has_expired;
        known.is_shown = false;
    }
    std::vector<Text> texts = texts_for(known, warn);
    if (texts.empty())
        forget(name); // so that the old value is not repeated

    const bool is_first_default = known.from.kind == Provenance::Kind::by_default && record_of(name) == nullptr;
    Record& record = records_[name];
    record.places.clear();
    for (Text& text : texts) {
        text.target = name;
        record.places.push_back(text.place);
        if (known.is_shown)
            queue_.put_as_sent(text, now);
        else if (is_first_default)
            queue_.put_default(text, now);
        else
            queue_.put(text, now);
    }
    if (known.from.kind == Provenance::Kind::given && is_set_on_the_panel(known) && known.value != record.known.value)
        ++lasting_changes_;
    record.known = std::move(known);
    record.known.is_shown = false;
    record.order = ++values_given_;
    record.fits = true;
    record.unconfirmed.reset();
    review_at(name, record.known.has_expired ? never : expiry);
    return record.places;
}

void Panel::forget(const std::string& name) {
    const auto found = records_.find(name);
    if (found == records_.end())
        return;
    for (const Place& place : found->second.places)
        queue_.forget(place);
    review_at(name, never);
    records_.erase(found);
}

Panel::Record* Panel::record_of(const std::string& name) {
    const auto found = records_.find(name);
    return found != records_.end() && found->second.fits ? &found->second : nullptr;
}

void Panel::finish(const Message& message, Status outcome, bool clears) {
    const bool is_refused = outcome != Status::done && outcome != Status::timeout;
    for (const Text& text : message.texts) {
        if (text.shows_screen && outcome == Status::done)
            set_screen({.number = *text.shows_screen, .is_sure = true});
        const bool has_newer_value = queue_.is_waiting(text.place);
        const bool is_never_repeated = is_refused || text.is_sent_once;
        if (has_newer_value || !is_never_repeated)
            continue;
        queue_.forget(text.place);
        const auto record = records_.find(text.target);
        if (record == records_.end())
            continue;
        const std::optional<Encoded> encoded = record->second.known.encoded;
        // A widget keeps its state, so that a toggle still goes on and off even if it cannot be drawn.
        if (record->second.known.kept.text.empty())
            forget(text.target);
        if (clears && is_refused && encoded && encoded->blank && !encoded->blank->looks_like(text))
            queue_.put(*encoded->blank, {});
    }
}

void Panel::send_again(const Message& message) {
    for (const Text& text : message.texts)
        queue_.send_again(text.place);
}

} // namespace idisp::panel
