#include "idisp/run/sharing/deploys.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// Each follower listens under the first of these names that is free.
constexpr int follower_names = 256;

std::string name_of_follower(int number) {
    return format_text("idisp/follower/{}", number);
}

} // namespace

Announcer::Announcer(os::Path port, Names names, Time now)
    : port_(std::move(port)), names_(std::move(names)), spoke_at_(now) {
    find_followers();
}

/// A follower closes its connection if the deploy does not concern it. Its name is still tried again at the next call,
/// as another follower may have that name by then.
void Announcer::find_followers() {
    for (auto& [number, follower] : followers_)
        follower.receive(); // only to notice if it has gone
    std::erase_if(followers_, [](const auto& follower) { return !follower.second.is_open(); });
    for (int number = 0; number < follower_names; ++number) {
        if (followers_.contains(number))
            continue;
        os::Descriptor socket = os::connect_by_name(name_of_follower(number));
        if (!socket || !peer_may_use_port(socket.handle(), port_))
            continue;
        PacketSocket& follower = followers_.emplace(number, std::move(socket)).first->second;
        follower.send(Deploying{.port_key = port_key(port_), .layout = names_.path});
        follower.write_some();
    }
}

void Announcer::keep_alive(Time now) {
    if (now < spoke_at_ + keep_alive_interval)
        return;
    spoke_at_ = now;
    find_followers();
    for (auto& [number, follower] : followers_) {
        follower.send(KeepAlive());
        follower.write_some();
    }
}

void Announcer::screens_are_in_place(const intelligent::Config& screens, Time now) {
    find_followers();
    const std::string command = intelligent::encode(intelligent::Command{.bitmap = {}, .config = screens});
    const Deployed deployed{.names = names_, .screens = command, .at = now};
    const Time deadline = os::now() + 1s; // a follower that has been stopped must not hold the deploy up
    for (auto& [number, follower] : followers_) {
        follower.send(deployed);
        follower.flush(deadline);
    }
}

DeployFollower::DeployFollower(const os::Path& port) {
    for (int number = 0; number < follower_names && !acceptor_; ++number)
        if (os::Descriptor socket = os::listen_by_name(name_of_follower(number)))
            acceptor_.emplace(std::move(socket), port);
}

DeployFollower::News DeployFollower::serve(const std::function<bool(const Deploying&)>& concerns_us, Time now) {
    if (!acceptor_)
        return {};
    for (Acceptor::Incoming& incoming : acceptor_->admit(deploys_.size())) {
        const auto* deploying = std::get_if<Deploying>(&incoming.request);
        if (deploying != nullptr && concerns_us(*deploying))
            deploys_.push_back({.socket = std::move(incoming.socket), .silent_at = now + longest_silence});
    }
    News news;
    for (Deploy& deploy : deploys_) {
        while (std::optional<Packet> packet = deploy.socket.receive()) {
            deploy.silent_at = now + longest_silence;
            if (auto* deployed = std::get_if<Deployed>(&*packet))
                news.deployed = std::move(*deployed);
        }
        if (now >= deploy.silent_at || !deploy.socket.is_open()) {
            deploy.silent_at = never;
            news.has_ended = true;
        }
    }
    deploys_.remove_if([](const Deploy& deploy) { return !deploy.socket.is_open(); });
    return news;
}

void DeployFollower::watch(os::Waiter& waiter) const {
    if (acceptor_)
        acceptor_->watch(waiter, deploys_.size());
    for (const Deploy& deploy : deploys_) {
        deploy.socket.watch(waiter);
        waiter.wake_at(deploy.silent_at);
    }
}

bool DeployFollower::deploy_is_under_way() const {
    return std::any_of(deploys_.begin(), deploys_.end(),
                       [](const Deploy& deploy) { return deploy.silent_at != never; });
}

} // namespace idisp::run
