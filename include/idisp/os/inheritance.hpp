#pragma once

#include "idisp/os/descriptor.hpp"

#include <mutex>

/// Keeping pipes and sockets from child processes. Only Linux can make one and mark it so in a single call.
namespace idisp::os {

/// Held while a descriptor is made and marked, and while a child is started, so that no child comes in between.
[[nodiscard]] std::unique_lock<std::mutex> lock_inheritance();

/// Takes a descriptor that was just made, or -1, and marks it.
Descriptor keep_from_children(int number);

/// A stream socket that no child inherits. `family` is one such as AF_UNIX.
Descriptor make_socket(int family);

} // namespace idisp::os
