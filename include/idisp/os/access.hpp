#pragma once

#include "idisp/os/files.hpp"

/// Which device a path stands for, and who may use it.
namespace idisp::os {

/// The same under every name of a device. Empty if the path is none, or this process may not read and write it.
std::string device_key(const Path& path);

/// Whether the user at the other end of a local socket is this one, or root, or may read and write the file.
bool peer_may_use(Handle connection, const Path& path);

} // namespace idisp::os
