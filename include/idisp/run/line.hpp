#pragma once

#include "idisp/run/host.hpp"
#include "idisp/run/monitor.hpp"

namespace idisp::run {

/// One port of the display. This command either holds it and serves others, or is the guest of one that does.
class Line {
public:
    /// Opens the port, unless the meeting has made this command a guest.
    Line(const Monitor& options, const os::Path& path, LineRole role, GuestMeeting meeting, Host::Owner& owner);
    /// A recording, as a port that is lost at its end.
    explicit Line(const os::Path& recording);

    [[nodiscard]] Port& port() const { return *port_; }
    [[nodiscard]] const PortFacts& facts() const { return facts_; }
    /// Either may be null.
    [[nodiscard]] Guest* guest() const { return guest_; }
    [[nodiscard]] Host* holder() const { return holder_.get(); }

    void watch(os::Waiter& waiter) const;

private:
    std::unique_ptr<Host> holder_; ///< Its guests are let go once the port is free for them.
    std::unique_ptr<Port> port_;
    PortFacts facts_;
    Guest* guest_ = nullptr;
};

} // namespace idisp::run
