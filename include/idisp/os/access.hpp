#pragma once

#include "idisp/os/files.hpp"

/// Which device a path stands for, and who may use it.
namespace idisp::os {

/// The same under every name of a device. Empty if the path is none, or this process may not read and write it.
std::string device_key(const Path& path);

struct User {
    unsigned id = 0;
    std::vector<unsigned> groups;

    [[nodiscard]] bool is_in(unsigned group) const;
    [[nodiscard]] bool is_in(const char* group_name) const;
    [[nodiscard]] bool is_root_or_self() const;
    [[nodiscard]] bool may_read_and_write(const Path& path) const;
};

/// The user at the other end of a local socket.
std::optional<User> peer_user(Handle connection);

} // namespace idisp::os
