#pragma once

#include "idisp/base/error.hpp"
#include "idisp/os/files.hpp"
#include "idisp/serial/port.hpp"

#include <functional>
#include <memory>

namespace idisp {

struct NetworkAddress;

/// Follows links, locks the port and sets it to raw 8N1 without flow control. An address is reached over the network,
/// a pty is opened with termios, and everything else with libserialport.
std::unique_ptr<Port> open_port(const os::Path& path, Baud baud);

/// With socket://, it is the server that sets the baud rate.
std::unique_ptr<Port> open_network_port(const std::string& name, const NetworkAddress& address, Baud baud);

/// Opens `path` with libserialport whatever it is.
std::unique_ptr<Port> open_uart(const os::Path& path, Baud baud);

/// The words for a port that could not be opened, from the system's error number.
Error open_failure(const os::Path& path, int error_number);

/// How long a port may take no data. A full driver buffer takes 17 s to drain at 2400 baud.
constexpr Duration longest_blocked_write = 30s;
Error blocked_port(const std::string& name);

struct PortInfo {
    os::Path path;
    std::string description;
    bool usb = false;
    int vendor_id = 0;
    int product_id = 0;
    std::string manufacturer;
    std::string product;
    std::string serial_number;
    /// A name that stays when the adapter is plugged in again. Empty if there is none.
    os::Path lasting_name = {};
    /// Another adapter looks the same, so that name follows the USB socket and not the adapter.
    bool has_twin = false;
};

/// Opens none of them.
std::vector<PortInfo> list_ports(const os::Path& tty_class = "/sys/class/tty");

/// Gives each port its link in by-id or, where that folder cannot tell two adapters apart, in by-path. `list_ports` has
/// done this.
void find_lasting_names(std::vector<PortInfo>& ports, const os::Path& links = "/dev/serial");
/// What to tell the user of a port that `has_twin`.
std::string twin_advice(const PortInfo& port);

/// The one USB port among `ports`. Otherwise throws an error that lists them.
const PortInfo& only_usb_port(const std::vector<PortInfo>& ports);

enum class Direction : std::uint8_t { sent, received };
using WireTap = std::function<void(Direction, ByteView)>;

/// The same port, with everything that passes shown to `tap`.
std::unique_ptr<Port> tap_port(std::unique_ptr<Port> port, WireTap tap);

/// A new pty in raw mode. The far end is held open so that programs may come and go on it.
struct Pty {
    os::Descriptor near;
    os::Descriptor far;
    os::Path path;

    static Pty create();

    /// Forgets what was written to the near end and has not been read from the far one.
    void discard_unread() const;
};

} // namespace idisp
