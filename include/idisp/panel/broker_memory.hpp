#pragma once

#include "idisp/base/fingerprint.hpp"
#include "idisp/panel/value.hpp"

#include <map>

namespace idisp::panel {

/// A value from a broker outlasts its connection by this long, in which a message on a new one may confirm it.
constexpr Duration time_to_reconnect = 10s;

/// Says that a connection to a broker was open at this time. The command that has the connection sends one every
/// second. So a panel needs no word of a connection that is lost, or of a command that is killed or stopped.
struct SignOfLife {
    ConnectionId connection = ConnectionId::none;
    Time at = {};
};

/// The messages of one topic by which a retained one is recognised.
struct HeardTopic {
    std::string topic;
    Fingerprint latest = {};
    Time latest_at = {};
    Fingerprint retained = {}; ///< The last one that the broker is known to have retained.
};

/// An availability topic that says that its device is away. Like a value, that holds as long as its connection does.
struct AwayTopic {
    std::string topic;
    ConnectionId connection = ConnectionId::none; ///< None if a script has said it.
};

/// What a message is to a panel.
struct Hearing {
    enum class Kind : std::uint8_t {
        news,
        repeat,         ///< The broker has sent the topic's latest message again.
        outdated_repeat ///< It has sent its retained message again, and a later one has come since that.
    };

    Kind kind = Kind::news;
    Fingerprint message = {};
    Time first_heard_at = {}; ///< Not known for an outdated repeat.
};

/// What a panel has heard from brokers: when each connection was last open, which messages have come, and which devices
/// are away.
class BrokerMemory {
public:
    void note(SignOfLife sign);
    /// Until when the connection's values hold without a confirmation.
    [[nodiscard]] Time trusted_until(ConnectionId connection) const;
    [[nodiscard]] std::vector<SignOfLife> signs_of_life() const;

    Hearing hear(const Line& message, Time now);
    /// For what another panel has heard. It counts unless this one has heard the topic later.
    void note(const HeardTopic& heard);
    [[nodiscard]] std::vector<HeardTopic> topics() const;

    void note(const AwayTopic& away);
    /// Returns whether the topic had said that its device is away.
    bool note_return(const std::string& topic) { return away_.erase(topic) > 0; }
    /// Whether a topic that matches one of these filters says so.
    [[nodiscard]] bool is_away(const Words& availability, Time now) const;
    [[nodiscard]] std::vector<AwayTopic> away_topics() const;
    [[nodiscard]] bool holds(const AwayTopic& away, Time now) const;

    /// Makes the messages that came before that time older by this much.
    void age(Time before, Duration by);

private:
    std::map<ConnectionId, Time> last_open_;
    std::map<std::string, HeardTopic> topics_;
    std::map<std::string, AwayTopic> away_;
};

} // namespace idisp::panel
