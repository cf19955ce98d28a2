#pragma once

#include "idisp/base/rate_limit.hpp"
#include "idisp/os/background.hpp"
#include "idisp/panel/event_lines.hpp"
#include "idisp/run/loop/console.hpp"
#include "idisp/run/mqtt/connection.hpp"
#include "idisp/run/sharing/client.hpp"

#include <set>

namespace idisp::mqtt {

/// A running panel's broker, which may come and go. Its messages become lines, and events are published. It never
/// waits: it connects in a thread.
class Broker {
public:
    Broker(Access access, run::Console& console, run::Client& client);
    Broker(const Broker&) = delete;
    Broker& operator=(const Broker&) = delete;
    ~Broker();

    /// Publishes an event that has a publication and a `panel::Ask`, and follows the panel's `Topics` and
    /// `DisplayStatus`.
    void hear(const run::Packet& packet);

    /// No messages are read while the client has no room for them.
    void watch(os::Waiter& waiter, Time now) const;
    /// Throws if the broker refuses us or cannot be trusted, unless a connection has worked before.
    void step(Time now);

private:
    using Attempt = os::Background<std::unique_ptr<Connection>>;

    void follow(const Words& sources);
    void start_attempt();
    void finish_attempt(Attempt& attempt);
    void subscribe(Connection& connection, Time now);
    void serve(Connection& connection, Time now);
    void mention_silent_sources();
    void note_failure(const Error& error, Time now);
    void take_touch(const panel::Event& event, const panel::Publication& publication);
    [[nodiscard]] Time touches_due() const;
    void pass_on_touches(Time now);

    Access access_;
    run::Console& console_;
    run::Client& client_;
    panel::TextWarning warn_once_;

    std::optional<Attempt> attempt_;
    std::shared_ptr<std::atomic<bool>> is_ending_ = std::make_shared<std::atomic<bool>>(false);
    std::unique_ptr<Connection> connection_;
    Time next_sign_of_life_;
    bool has_been_connected_ = false;
    Time retry_at_;

    std::optional<panel::Identity> identity_; ///< No value until the panel has told it.
    panel::Identity connected_as_;
    bool display_works_ = false;
    std::optional<bool> published_status_; ///< What the broker retains, if we know.

    std::set<std::string> sources_;
    std::vector<panel::Ask> asks_;
    Words subscriptions_;                  ///< Those of this connection.
    bool is_subscribed_ = false;           ///< To the newest sources.
    std::set<std::string> silent_sources_; ///< Those that have brought nothing yet, and have not been mentioned.
    Time mention_silence_at_ = never;

    panel::EventLines event_lines_;
    std::vector<panel::Publication> touches_;
    bool has_only_a_drag_ = false; ///< All that waits is a slider's value, which a later one may replace.
    Time published_at_;
    std::set<std::string> dropped_topics_; ///< Those whose dropped touches were warned of since the last connection.
    std::optional<Status> told_failure_;   ///< The last failure that the user was told of, until we are connected.
    RateLimit warnings_;
};

} // namespace idisp::mqtt
