#pragma once

#include "cli/context.hpp"
#include "idisp/display/client.hpp"
#include "idisp/host/control.hpp"
#include "idisp/live/family.hpp"
#include "idisp/os/signals.hpp"

/// From options to an open port.
namespace idisp::cli {

enum class PortRole : std::uint8_t { pc, ext };

/// The port that options or variables name for the role.
std::optional<os::Path> named_port(const Arguments& arguments, PortRole role);

/// That, or else the only USB serial port.
os::Path choose_port(Context& context, PortRole role);

Baud baud_of(const Arguments& arguments);
Duration timeout_of(const Arguments& arguments, Duration otherwise);
/// From --baud, --timeout, --poll-time and --erase-time.
display::Timing timing_of(const Arguments& arguments);

using Line = host::Attached;

/// Opens the port, with a trace if -v was given. `listens` tells a simulator that events have a reader.
Line open_line(Context& context, const os::Path& path, bool listens = false);

/// The Intelligent Display's PC port, open, with progress shown and Ctrl-C made safe for as long as this lives.
class DisplayLink {
public:
    /// `job` tells the progress of several apart.
    DisplayLink(Context& context, const os::Path& path, std::size_t job = 0);
    explicit DisplayLink(Context& context);
    DisplayLink(const DisplayLink&) = delete;
    DisplayLink& operator=(const DisplayLink&) = delete;
    ~DisplayLink() { context_.end_progress(job_); }

    display::Client& client() { return client_; }
    [[nodiscard]] const Line& line() const { return line_; }

private:
    Context& context_;
    std::size_t job_;
    os::InterruptGuard guard_;
    SystemClock clock_;
    Line line_;
    display::Client client_;
};

/// A WINSTAR or TOPWAY display's port, open and with nothing old in it.
class PanelLink {
public:
    explicit PanelLink(Context& context);
    live::Link link() { return {*line_.port, clock_, timeout_}; }

private:
    os::InterruptGuard guard_; ///< A page change must not be left half done.
    Duration timeout_;
    SystemClock clock_;
    Line line_;
};

constexpr Duration panel_timeout = 3s;

/// The family that --protocol names, with --layout, --byte-order or --codepage applied.
std::unique_ptr<live::Family> family_of(Context& context);

} // namespace idisp::cli
