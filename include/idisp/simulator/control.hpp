#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/files.hpp"
#include "idisp/serial/port.hpp"

/// A simulated display as a running program: its ports, and the socket through which other commands reach it. The
/// messages on the socket are private to one version of idisp.
namespace idisp::simulator {

os::Path control_path(const os::Path& folder);

/// Asks the simulator in `folder`, and returns its answer or throws its error.
std::string request(const os::Path& folder, const Words& words, Duration timeout);

struct OpenPort {
    std::unique_ptr<Port> port;
    bool is_instant = false; ///< It is a simulator that needs no pacing.
    os::Path simulator = {}; ///< Its folder, if it is one.
};

/// If the port is a simulator's, has it forget the output that nobody was there to hear, as a real port would,
/// and learns its pace. With `listens`, the simulator counts a listener for as long as the port lives.
OpenPort attach(std::unique_ptr<Port> port, bool listens);

/// The name of the firmware that runs behind this port. Empty unless it is a simulator's.
std::string firmware_behind(const os::Path& port);

/// The simulator counts a listener for as long as the result is open. This does not wait for the simulator's answer.
os::Descriptor announce_listener(const os::Path& folder);

} // namespace idisp::simulator
