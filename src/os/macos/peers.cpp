#include "idisp/os/access.hpp"
#include "idisp/os/socket.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/ucred.h>
#include <sys/un.h>
#include <unistd.h>

namespace idisp::os {

int peer_process(Handle connection) {
    pid_t process = 0;
    socklen_t size = sizeof process;
    ::getsockopt(number_of(connection), SOL_LOCAL, LOCAL_PEERPID, &process, &size);
    return process;
}

std::optional<User> peer_user(Handle connection) {
    xucred peer{};
    socklen_t size = sizeof peer;
    if (::getsockopt(number_of(connection), SOL_LOCAL, LOCAL_PEERCRED, &peer, &size) != 0)
        return std::nullopt;
    return User{.id = peer.cr_uid, .groups = {peer.cr_groups, peer.cr_groups + peer.cr_ngroups}};
}

/// By the file's mode, as devices have no access control lists here.
bool User::may_read_and_write(const Path& path) const {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return false;
    mode_t needed = S_IROTH | S_IWOTH;
    if (id == status.st_uid)
        needed = S_IRUSR | S_IWUSR;
    else if (is_in(status.st_gid))
        needed = S_IRGRP | S_IWGRP;
    return (status.st_mode & needed) == needed;
}

} // namespace idisp::os
