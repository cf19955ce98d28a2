#pragma once

#include "idisp/os/files.hpp"
#include "idisp/run/channel.hpp"

#include <functional>
#include <list>

namespace idisp::run {

/// Tells every running command on this computer that a display is being deployed to, for as long as this lives. It
/// cannot go through the port's holder, as a monitor may have only the display's other port.
class Announcement {
public:
    /// Names without a text stand for screens that came from no layout.
    Announcement(const os::Path& port, Names names);

    /// The display has the new screens now.
    void names_apply();

private:
    Names names_;
    std::vector<Channel> followers_;
};

/// Hears the announcements that concern one display.
class Follower {
public:
    struct Display {
        /// Those that the follower knows of.
        std::vector<os::Path> ports;
        /// If the PC port may not be among them, a deploy of this file is taken to be for this display.
        std::optional<os::Path> layout = {};
    };

    Follower(Display display, std::function<void(const Names&)> on_names, std::function<void()> on_end);

    void watch(os::Waiter& waiter) const;
    void serve();
    [[nodiscard]] bool deploy_is_under_way() const;

private:
    struct Deploy {
        Channel channel;
        bool is_ours = false;
    };

    [[nodiscard]] bool concerns_us(const Message& message) const;

    Display display_;
    std::function<void(const Names&)> on_names_;
    std::function<void()> on_end_;
    os::Descriptor listener_;
    std::list<Deploy> deploys_;
};

} // namespace idisp::run
