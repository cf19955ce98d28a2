#pragma once

#include "idisp/running/monitor.hpp"
#include "idisp/share/host.hpp"

namespace idisp::running {

/// One port of the display. This command either holds it and is host to others, or is the guest of one that does.
class Line {
public:
    /// Opens the port, unless the meeting has made this command a guest.
    Line(const Monitor& options, const os::Path& path, LineRole role, share::Meeting meeting,
         share::Host::Owner& owner);
    /// A recording, as a port that is lost at its end.
    explicit Line(const os::Path& recording);

    [[nodiscard]] Port& port() const { return *port_; }
    [[nodiscard]] const share::PortFacts& facts() const { return facts_; }
    /// Either may be null.
    [[nodiscard]] share::Guest* guest() const { return guest_; }
    [[nodiscard]] share::Host* host() const { return host_.get(); }

    void watch(os::Waiter& waiter) const;

private:
    std::unique_ptr<share::Host> host_; ///< Its guests are let go once the port is free for them.
    std::unique_ptr<Port> port_;
    share::PortFacts facts_;
    share::Guest* guest_ = nullptr;
};

} // namespace idisp::running
