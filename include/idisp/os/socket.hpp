#pragma once

#include "idisp/os/files.hpp"

/// Local stream sockets, through which commands reach a running simulator.
namespace idisp::os {

/// Replaces a socket that nobody answers on. Throws if one is in use.
Descriptor listen_on(const Path& path);

/// Not open if no connection is waiting.
Descriptor accept_from(Handle listener);

/// Not open if nobody listens there.
Descriptor connect_to(const Path& path);

} // namespace idisp::os
