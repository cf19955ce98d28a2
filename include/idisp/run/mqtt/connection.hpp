#pragma once

#include "idisp/base/fingerprint.hpp"
#include "idisp/os/descriptor.hpp"
#include "idisp/panel/value.hpp"
#include "idisp/run/mqtt/access.hpp"

#include <atomic>
#include <map>
#include <memory>
#include <set>

struct mosquitto;
struct mosquitto_message;

namespace idisp::mqtt {

/// Throws if libmosquitto is not installed.
void load_library();

constexpr std::string_view online = "online";
constexpr std::string_view offline = "offline";

/// One connection to a broker, through libmosquitto. The broker keeps nothing of it, and nothing is ever sent twice.
class Connection {
public:
    enum class Version : std::uint8_t { mqtt_5, mqtt_3_1_1 };

    /// What has come from the broker.
    struct Inbox {
        std::vector<panel::Line> messages = {};
        Words refused = {}; ///< The filters that it does not let us subscribe to.
    };

    /// Waits until the broker has accepted it. The error's status is `bad_input` if the broker refuses the user, or its
    /// certificate cannot be trusted, and otherwise `port`.
    ///
    /// It uses MQTT 5 unless the broker lacks that. Only then can it ask the broker to hold back huge messages, which
    /// libmosquitto would read whole, and to tell which messages it retains.
    static std::unique_ptr<Connection> open(const Access& access, const std::atomic<bool>& is_cancelled);

    /// Only sends its request. `open` also waits for the answer.
    Connection(const Access& access, Version version);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    /// A broker drops the last will of a connection that ends in order, so this publishes it.
    ~Connection();

    [[nodiscard]] panel::ConnectionId id() const { return id_; }

    // These never wait. If one of them breaks the connection, the next `serve` throws.
    void subscribe(const std::string& filter);
    void unsubscribe(const std::string& filter);
    /// False if it could not be sent.
    bool publish(const std::string& topic, const std::string& payload);
    /// Retains "online" or "offline" on the status topic, if there is one.
    void publish_status(bool is_online);

    /// Writes what waits and, with `may_read`, reads about one message. Throws if the connection is lost.
    Inbox serve(bool may_read);
    void watch(os::Waiter& waiter, bool may_read, Time now) const;

private:
    void await_acceptance(const Access& access, const std::atomic<bool>& is_cancelled);
    void set_callbacks();
    void take(const mosquitto_message& message);
    void expect_retained(const std::string& filter);
    void set_credentials(const Access& access);
    void check(int result) const;
    [[nodiscard]] os::Handle handle() const;

    std::string name_;
    std::string status_topic_;
    Version version_;
    panel::ConnectionId id_ = static_cast<panel::ConnectionId>(fingerprint_of(random_client_id()));
    std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
    std::optional<int> answer_; ///< The code with which the broker has accepted or refused us.
    std::string logged_errors_;
    std::map<int, std::string> subscribing_; ///< Filters by the number of their request.
    std::set<std::string> topics_heard_;     ///< Those that have had a message since they were last subscribed to.
    Inbox inbox_;
};

} // namespace idisp::mqtt
