#include "idisp/panel/broker_memory.hpp"

#include "idisp/panel/topic.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// A wildcard can match any number of topics. Past this many, all are forgotten, and their messages count as news
/// again.
constexpr std::size_t most_topics = 10'000;

} // namespace

void BrokerMemory::note(SignOfLife sign) {
    if (!last_open_.contains(sign.connection))
        std::erase_if(last_open_, [&](const auto& other) { return other.second + time_to_reconnect < sign.at; });
    Time& last_open = last_open_[sign.connection];
    last_open = std::max(last_open, sign.at);
}

Time BrokerMemory::trusted_until(ConnectionId connection) const {
    const auto found = last_open_.find(connection);
    return found != last_open_.end() ? found->second + time_to_reconnect : Time::min();
}

std::vector<SignOfLife> BrokerMemory::signs_of_life() const {
    std::vector<SignOfLife> signs;
    signs.reserve(last_open_.size());
    for (const auto& [connection, at] : last_open_)
        signs.push_back({connection, at});
    return signs;
}

Hearing BrokerMemory::hear(const Line& message, Time now) {
    if (topics_.size() >= most_topics && !topics_.contains(message.target))
        topics_.clear();
    HeardTopic& heard = topics_.try_emplace(message.target, HeardTopic{message.target}).first->second;
    const Fingerprint print = fingerprint_of(message.target + '\0' + message.text);
    const bool was_retained = print == heard.retained;
    if (message.is_retained)
        heard.retained = print;

    if (message.is_replayed && print == heard.latest)
        return {.kind = Hearing::Kind::repeat, .message = print, .first_heard_at = heard.latest_at};
    if (message.is_replayed && was_retained)
        return {.kind = Hearing::Kind::outdated_repeat, .message = print};
    heard.latest = print;
    heard.latest_at = now;
    return {.kind = Hearing::Kind::news, .message = print, .first_heard_at = now};
}

void BrokerMemory::note(const HeardTopic& heard) {
    HeardTopic& own = topics_.try_emplace(heard.topic, heard).first->second;
    if (heard.latest_at > own.latest_at)
        own = heard;
}

std::vector<HeardTopic> BrokerMemory::topics() const {
    std::vector<HeardTopic> all;
    all.reserve(topics_.size());
    for (const auto& [topic, heard] : topics_)
        all.push_back(heard);
    return all;
}

void BrokerMemory::note(const AwayTopic& away) {
    if (away_.size() < most_topics || away_.contains(away.topic))
        away_.insert_or_assign(away.topic, away);
}

bool BrokerMemory::holds(const AwayTopic& away, Time now) const {
    return away.connection == ConnectionId::none || now < trusted_until(away.connection);
}

bool BrokerMemory::is_away(const Words& availability, Time now) const {
    return std::any_of(away_.begin(), away_.end(), [&](const auto& entry) {
        return any_matches(availability, entry.first) && holds(entry.second, now);
    });
}

std::vector<AwayTopic> BrokerMemory::away_topics() const {
    std::vector<AwayTopic> all;
    all.reserve(away_.size());
    for (const auto& [topic, away] : away_)
        all.push_back(away);
    return all;
}

void BrokerMemory::age(Time before, Duration by) {
    for (auto& [topic, heard] : topics_)
        if (heard.latest_at < before)
            heard.latest_at -= by;
}

} // namespace idisp::panel
