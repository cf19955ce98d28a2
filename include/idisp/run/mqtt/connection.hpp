#pragma once

#include "idisp/os/descriptor.hpp"
#include "idisp/panel/event.hpp"
#include "idisp/run/mqtt/access.hpp"

#include <atomic>
#include <map>
#include <memory>

struct mosquitto;

namespace idisp::mqtt {

/// Throws if libmosquitto is not installed.
void load_library();

/// One connection to a broker, through libmosquitto. The broker keeps nothing of it, and nothing is ever sent twice.
class Connection {
public:
    /// What has come from the broker.
    struct Inbox {
        std::vector<panel::Publication> messages = {};
        Words too_large = {}; ///< The topics of messages that were dropped.
        Words refused = {};   ///< The filters that it does not let us subscribe to.
    };

    /// Waits until the broker has accepted it. The error's status is `bad_input` if the broker refuses the user, or its
    /// certificate cannot be trusted, and otherwise `port`.
    Connection(const Access& access, const std::atomic<bool>& is_cancelled);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection();

    // These never wait. If one of them breaks the connection, the next `serve` throws.
    void subscribe(const std::string& filter);
    void unsubscribe(const std::string& filter);
    void publish(const panel::Publication& publication);

    /// Writes what waits and, with `may_read`, reads about one message. Throws if the connection is lost.
    Inbox serve(bool may_read);
    void watch(os::Waiter& waiter, bool may_read, Time now) const;

private:
    void set_callbacks();
    void set_credentials(const Access& access);
    void check(int result) const;
    [[nodiscard]] os::Handle handle() const;

    std::string name_;
    std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
    std::optional<int> answer_; ///< The code with which the broker has accepted or refused us.
    std::string logged_errors_;
    std::map<int, std::string> subscribing_; ///< Filters by the number of their request.
    Inbox inbox_;
};

} // namespace idisp::mqtt
