// On macOS every socket is a file. Those that stand for names are in one folder that all users may change, and one
// that nobody answers on is replaced.
#include "idisp/os/socket.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <algorithm>

namespace idisp::os {
namespace {

constexpr const char* socket_folder = "/tmp/idisp-sockets";

Path path_for_name(std::string name) {
    std::replace(name.begin(), name.end(), '/', '.');
    return join_path(socket_folder, name);
}

/// Keeps two processes from each replacing a dead socket. Not open if the folder cannot be had.
Descriptor lock_socket_folder() {
    if (::mkdir(socket_folder, 0777) == 0)
        ::chmod(socket_folder, 0777); // whatever the umask is
    Descriptor folder(::open(socket_folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    for (const Time deadline = now() + 1s; folder && now() < deadline; Waiter().wait(now() + 1ms))
        if (::flock(folder.number(), LOCK_EX | LOCK_NB) == 0)
            return folder;
    return {};
}

} // namespace

Descriptor listen_by_name(const std::string& name) {
    const Path path = path_for_name(name);
    const Descriptor folder = lock_socket_folder();
    if (!folder)
        return {};
    try {
        Descriptor socket = listen_on(path);
        ::listen(socket.number(), SOMAXCONN); // with a full queue, it would pass for dead
        ::fchmodat(AT_FDCWD, path.c_str(), 0666, AT_SYMLINK_NOFOLLOW);
        return socket;
    } catch (const Error&) { // it is taken
        return {};
    }
}

Descriptor connect_by_name(const std::string& name) {
    Descriptor socket = connect_to(path_for_name(name));
    make_nonblocking(socket.handle());
    return socket;
}

} // namespace idisp::os
