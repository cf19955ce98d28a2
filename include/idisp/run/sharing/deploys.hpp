#pragma once

#include "idisp/run/sharing/passthrough.hpp"

#include <map>

/// A deploy changes what names mean, and the display takes no texts meanwhile. So it tells every holder on this
/// computer. It cannot go through the port's lock socket, as a holder may have only the display's other port.
namespace idisp::run {

/// A deploy's side. Holders take the deploy to be under way until this is destroyed, or falls silent.
class Announcer {
public:
    Announcer(os::Path port, Names names, Time now);

    /// To be called while the deploy is at work. It also tells holders that have started since.
    void keep_alive(Time now);
    void change_names(Names names) { names_ = std::move(names); }
    /// The display has the new screens now.
    void screens_are_in_place(const intelligent::Config& screens, Time now);

private:
    void find_followers();

    os::Path port_;
    Names names_;
    std::map<int, PacketSocket> followers_; ///< By the number in their name.
    Time spoke_at_;
};

/// A holder's side.
class DeployFollower {
public:
    struct News {
        std::optional<Deployed> deployed = {};
        bool has_ended = false; ///< A deploy has ended or fallen silent.
    };

    /// Only users who may use `port` are listened to.
    explicit DeployFollower(const os::Path& port);

    /// False if this computer has too many followers already.
    [[nodiscard]] bool can_follow() const { return acceptor_.has_value(); }
    News serve(const std::function<bool(const Deploying&)>& concerns_us, Time now);
    void watch(os::Waiter& waiter) const;
    [[nodiscard]] bool deploy_is_under_way() const;

private:
    struct Deploy {
        PacketSocket socket;
        Time silent_at; ///< When it counts as silent, unless it speaks before. `never` while it is silent.
    };

    std::optional<Acceptor> acceptor_;
    std::list<Deploy> deploys_;
};

} // namespace idisp::run
