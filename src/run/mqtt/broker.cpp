#include "idisp/run/mqtt/broker.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/topic.hpp"

namespace idisp::mqtt {
namespace {

constexpr Duration retry_interval = 2s;
/// A connection wakes the loop at least once a second.
constexpr Duration sign_of_life_interval = 500ms;
/// A touch may wait this long for a connection that is being made. After that, the user has given up on it.
constexpr Duration longest_delay = 1s;
/// A slider reports for as long as a finger is on it. A radio network takes only a few commands a second.
constexpr Duration drag_interval = 250ms;
/// A touch can only be older than this if the command was stopped, and the panel is about to take it back.
constexpr Duration oldest_touch = panel::time_to_confirm - 1s;
/// A broker that keeps coming and going gets one warning in each `warning_interval`, and this many more at first.
constexpr int extra_warnings_at_first = 5;
constexpr Duration warning_interval = 10min;
/// A broker's rules of access can withhold a topic without a word, so a source that stays silent this long is
/// mentioned.
constexpr Duration longest_silence = 60s;
/// So that a flood of messages does not keep a touch waiting.
constexpr int most_messages_at_once = 32;

} // namespace

Broker::Broker(Access access, run::Console& console, run::Client& client)
    : access_(std::move(access)), console_(console), client_(client),
      warn_once_(panel::once_for_each_kind([&console](const std::string& text) { console.warn(text); })),
      warnings_(extra_warnings_at_first, warning_interval) {}

/// Publishes the last value of a drag. Waits for the connecting thread, which should not be inside the TLS library
/// while the program ends. The wait is short, because the thread cannot be stopped while it looks up the host.
Broker::~Broker() {
    if (connection_ && has_only_a_drag_)
        connection_->publish(touches_.front().topic, touches_.front().payload);
    *is_ending_ = true;
    if (attempt_)
        attempt_->result.wait_for(200ms);
}

/// Changes the subscriptions without a gap in those that stay. The broker sends its retained messages again, which a
/// new object needs.
void Broker::follow(const Words& sources) {
    const std::set<std::string> before = std::exchange(sources_, {});
    for (const std::string& source : sources) {
        if (const std::optional<std::string> flaw = panel::flaw_in_filter(source))
            warn_once_(source, format_text("only lines can set the source {}: {}", quote(source), *flaw));
        else
            sources_.insert(source);
    }
    std::erase_if(silent_sources_, [this](const std::string& source) { return !sources_.contains(source); });
    for (const std::string& source : sources_)
        if (!before.contains(source))
            silent_sources_.insert(source);
    is_subscribed_ = false;
}

/// Only events that scripts get a line for are published. So a key that reports both its press and its release is
/// published once, unless it has a payload for each.
void Broker::hear(const run::Packet& packet) {
    const auto* event = std::get_if<panel::Event>(&packet);
    const bool has_a_line = event != nullptr && event_lines_.line_for(*event);
    if (event != nullptr && event->publication && (has_a_line || event->publication->is_for_one_phase))
        take_touch(*event, *event->publication);
    if (const auto* topics = std::get_if<run::Topics>(&packet)) {
        follow(topics->sources);
        asks_ = topics->asks;
        identity_ = topics->identity;
    }
    if (const auto* status = std::get_if<run::DisplayStatus>(&packet))
        display_works_ = status->works;
    if (const auto* ask = std::get_if<panel::Ask>(&packet); ask != nullptr && connection_)
        connection_->publish(ask->topic, ask->payload);
}

void Broker::take_touch(const panel::Event& event, const panel::Publication& publication) {
    const bool is_a_drag = event.kind == panel::EventKind::slider;
    if (is_a_drag && has_only_a_drag_ && touches_.front().topic == publication.topic &&
        touches_.front().target == publication.target)
        touches_.clear();
    has_only_a_drag_ = is_a_drag && touches_.empty();
    touches_.push_back(publication);
}

Time Broker::touches_due() const {
    if (touches_.empty())
        return never;
    if (attempt_ && !told_failure_) // we may be connected soon
        return touches_.front().touched_at + longest_delay;
    return has_only_a_drag_ ? published_at_ + drag_interval : Time();
}

void Broker::watch(os::Waiter& waiter, Time now) const {
    if (connection_)
        connection_->watch(waiter, client_.has_room(), now);
    else if (attempt_)
        waiter.watch(attempt_->ends.handle());
    else if (identity_)
        waiter.wake_at(retry_at_);
    waiter.wake_at(touches_due());
}

void Broker::step(Time now) {
    if (identity_ != connected_as_)
        connection_.reset();
    if (!connection_ && !attempt_ && identity_ && now >= retry_at_)
        start_attempt();
    try {
        if (attempt_ && attempt_->has_ended())
            finish_attempt(*attempt_);
        if (connection_ && !is_subscribed_)
            subscribe(*connection_, now);
        if (connection_)
            serve(*connection_, now);
        if (connection_ && std::exchange(published_status_, display_works_) != display_works_)
            connection_->publish_status(display_works_);
        if (connection_ && now >= mention_silence_at_)
            mention_silent_sources();
    } catch (const Error& error) {
        attempt_.reset();
        connection_.reset();
        if (error.status() == Status::bad_input && !has_been_connected_)
            throw;
        note_failure(error, now);
    }
    if (now >= touches_due())
        pass_on_touches(now);
}

void Broker::start_attempt() {
    connected_as_ = identity_.value_or(panel::Identity());
    Access access = access_;
    access.status_topic = connected_as_.status_topic;
    if (!connected_as_.client_id.empty())
        access.client_id = connected_as_.client_id;
    attempt_ = Attempt::in_a_thread([access, is_ending = is_ending_] { return Connection::open(access, *is_ending); });
}

void Broker::finish_attempt(Attempt& attempt) {
    connection_ = attempt.result.get();
    attempt_.reset();
    has_been_connected_ = true;
    published_status_.reset();
    subscriptions_.clear();
    is_subscribed_ = false;
    if (told_failure_)
        console_.note("connected to " + access_.name());
    told_failure_.reset();
    dropped_topics_.clear();
}

/// The new subscriptions are made first, so that no message is missed where they replace others.
void Broker::subscribe(Connection& connection, Time now) {
    Words wanted(sources_.begin(), sources_.end());
    if (!connected_as_.status_topic.empty())
        wanted.push_back(connected_as_.status_topic);
    const Words filters = panel::without_overlaps(wanted);
    std::set<std::string> unused(subscriptions_.begin(), subscriptions_.end());
    for (const std::string& filter : filters) {
        connection.subscribe(filter);
        unused.erase(filter);
    }
    for (const std::string& filter : unused)
        connection.unsubscribe(filter);
    for (const panel::Ask& ask : asks_)
        connection.publish(ask.topic, ask.payload);
    subscriptions_ = filters;
    is_subscribed_ = true;
    mention_silence_at_ = now + longest_silence;
}

void Broker::serve(Connection& connection, Time now) {
    const bool has_room = client_.has_room();
    for (int turn = 0; turn < most_messages_at_once; ++turn) {
        Connection::Inbox inbox = connection.serve(has_room);
        for (const std::string& filter : inbox.refused)
            warn_once_(filter, format_text("{} does not let us subscribe to {}", access_.name(), quote(filter)));
        if (inbox.messages.empty())
            break;
        for (panel::Line& message : inbox.messages) {
            std::erase_if(silent_sources_, [&](const std::string& source) {
                return panel::matches(panel::without_share(source), message.target);
            });
            // The last will of an earlier connection can come after this one's "online".
            if (message.target == connected_as_.status_topic && message.text == offline && !message.is_replayed)
                published_status_ = false;
            client_.give(std::move(message));
        }
    }
    if (now < next_sign_of_life_)
        return;
    client_.give(panel::SignOfLife{connection.id(), now});
    next_sign_of_life_ = now + sign_of_life_interval;
}

void Broker::mention_silent_sources() {
    mention_silence_at_ = never;
    Words quoted;
    for (const std::string& source : std::exchange(silent_sources_, {}))
        quoted.push_back(quote(source));
    if (!quoted.empty())
        console_.warn(
            format_text("nothing has come on {} for a minute; if something should have, check the spelling, and "
                        "that {} lets this user read it",
                        join(quoted, ", "), access_.name()));
}

void Broker::note_failure(const Error& error, Time now) {
    retry_at_ = now + retry_interval;
    if (told_failure_ == error.status() || !warnings_.take(now))
        return;
    told_failure_ = error.status();
    if (error.status() == Status::bad_input)
        console_.complain(error);
    else
        console_.warn(format_text("{}; the panel goes on, and keeps trying", error.what()));
}

void Broker::pass_on_touches(Time now) {
    has_only_a_drag_ = false;
    published_at_ = now;
    for (const panel::Publication& touch : std::exchange(touches_, {})) {
        const bool is_in_time = now < touch.touched_at + oldest_touch;
        const bool is_published = connection_ && is_in_time && connection_->publish(touch.topic, touch.payload);
        client_.report({.target = touch.target, .has_worked = is_published});
        if (is_published || !dropped_topics_.insert(touch.topic).second)
            continue;
        const std::string cause = is_in_time ? access_.name() + " is away" : "this command was held up";
        console_.warn(format_text("a touch for {} was dropped, as {}", quote(touch.topic), cause));
    }
}

} // namespace idisp::mqtt
