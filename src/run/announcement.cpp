#include "idisp/run/announcement.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// Each follower listens under the first of these names that is free.
constexpr int most_followers = 256;

std::string follower_name(int number) {
    return format_text("idisp/follower/{}", number);
}

} // namespace

Announcement::Announcement(const os::Path& port, Names names) : names_(std::move(names)) {
    for (int number = 0; number < most_followers; ++number) {
        os::Descriptor connection = os::connect_by_name(follower_name(number));
        if (!connection || !peer_may_use_port(connection.handle(), port))
            continue;
        Channel& follower = followers_.emplace_back(std::move(connection));
        follower.send({Say::deploying, {port_key(port), os::absolute_path(names_.path)}});
    }
}

void Announcement::names_apply() {
    const Time deadline = os::now() + 1s; // a follower that has been stopped must not hold the deploy up
    for (Channel& follower : followers_) {
        follower.send(message_of(names_));
        follower.flush(deadline);
    }
}

Follower::Follower(Display display, std::function<void(const Names&)> on_names, std::function<void()> on_end)
    : display_(std::move(display)), on_names_(std::move(on_names)), on_end_(std::move(on_end)) {
    for (int number = 0; number < most_followers && !listener_; ++number)
        listener_ = os::listen_by_name(follower_name(number));
    if (!listener_)
        throw bad_input(format_text("{} commands already follow displays on this computer", most_followers),
                        "stop some of them");
}

void Follower::watch(os::Waiter& waiter) const {
    waiter.watch(listener_.handle());
    for (const Deploy& deploy : deploys_)
        deploy.channel.watch(waiter);
}

void Follower::serve() {
    if (os::Descriptor connection = os::accept_from(listener_.handle()))
        if (peer_may_use_port(connection.handle(), display_.ports.front()))
            deploys_.push_back({.channel = Channel(std::move(connection))});
    for (Deploy& deploy : deploys_) {
        for (const Message& message : deploy.channel.receive()) {
            if (message.say == Say::deploying)
                deploy.is_ours = concerns_us(message);
            if (!deploy.is_ours)
                deploy.channel.close();
            else if (message.say == Say::names)
                on_names_(names_in(message));
        }
        if (deploy.is_ours && !deploy.channel.is_open())
            on_end_();
    }
    deploys_.remove_if([](const Deploy& deploy) { return !deploy.channel.is_open(); });
}

bool Follower::concerns_us(const Message& message) const {
    const std::string key = message.word(0);
    for (const os::Path& port : display_.ports)
        if (!key.empty() && key == port_key(port))
            return true;
    return display_.layout && os::real_path(*display_.layout) == os::real_path(message.word(1));
}

bool Follower::deploy_is_under_way() const {
    return std::any_of(deploys_.begin(), deploys_.end(), [](const Deploy& deploy) { return deploy.is_ours; });
}

} // namespace idisp::run
