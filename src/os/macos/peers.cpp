#include "idisp/os/access.hpp"
#include "idisp/os/socket.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/ucred.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>

namespace idisp::os {

int peer_process(Handle connection) {
    pid_t process = 0;
    socklen_t size = sizeof process;
    ::getsockopt(number_of(connection), SOL_LOCAL, LOCAL_PEERPID, &process, &size);
    return process;
}

/// By the file's mode, as devices have no access control lists here.
bool peer_may_use(Handle connection, const Path& path) {
    xucred peer{};
    socklen_t size = sizeof peer;
    if (::getsockopt(number_of(connection), SOL_LOCAL, LOCAL_PEERCRED, &peer, &size) != 0)
        return false;
    if (peer.cr_uid == 0 || peer.cr_uid == ::geteuid())
        return true;
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return false;
    const std::span groups(peer.cr_groups, static_cast<std::size_t>(peer.cr_ngroups));
    mode_t needed = S_IROTH | S_IWOTH;
    if (peer.cr_uid == status.st_uid)
        needed = S_IRUSR | S_IWUSR;
    else if (std::find(groups.begin(), groups.end(), status.st_gid) != groups.end())
        needed = S_IRGRP | S_IWGRP;
    return (status.st_mode & needed) == needed;
}

} // namespace idisp::os
