#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/handle.hpp"

/// The names of ports: a device's path, or a serial server's address as pyserial writes it.
namespace idisp {

enum class NetworkScheme : std::uint8_t { socket, rfc2217 };

struct NetworkAddress {
    NetworkScheme scheme = NetworkScheme::socket;
    std::string host;
    std::uint16_t port = 0;

    [[nodiscard]] bool is_on_this_computer() const;
};

/// A host's name or address, without the brackets round one for IPv6. No value if the text is none.
std::optional<std::string> host_in(std::string_view text);

/// No value for a path. Throws if it begins as an address and goes on wrongly.
std::optional<NetworkAddress> network_address(const std::string& port);

/// The same under every name of a port. Empty for a device that is missing, or that this process may not use.
std::string port_key(const std::string& port);
bool is_same_port(const std::string& one, const std::string& other);

/// Whether the user at the other end of a local socket may share the port: root, this user, and those who could open
/// the device themselves. A network port has no permissions, so there the group dialout takes their place.
bool peer_may_use_port(os::Handle connection, const std::string& port);

/// For hints: "the cable", or "the network and the serial server on pi".
std::string way_to(const std::string& port);

} // namespace idisp
