#pragma once

#include "idisp/os/files.hpp"

/// The sockets through which commands on one computer reach each other.
namespace idisp::os {

/// Replaces a socket that nobody answers on. Throws if one is in use.
Descriptor listen_on(const Path& path);

/// Not open if no connection is waiting.
Descriptor accept_from(Handle listener);

/// Not open if nobody listens there.
Descriptor connect_to(const Path& path);
/// Two sockets that are connected to each other.
std::pair<Descriptor, Descriptor> make_socket_pair();
/// The id of the process at the other end of a connection.
int peer_process(Handle connection);

/// The name of a socket is free again when its process has ended, in whatever way. Anybody can take a name or connect
/// to one. These never block, and are not open if the name is taken, or is not.
Descriptor listen_by_name(const std::string& name);
Descriptor connect_by_name(const std::string& name);

} // namespace idisp::os
