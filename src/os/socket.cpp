#include "idisp/os/socket.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/os/inheritance.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <array>
#include <cerrno>

namespace idisp::os {
namespace {

/// Calls bind or connect. An address holds only about 100 bytes. On Linux, a longer path goes by its folder's handle.
Descriptor open_socket(const Path& path, int (*attach)(int, const sockaddr*, socklen_t)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    Path name = path;
    Descriptor folder;
    if (name.size() >= sizeof address.sun_path) {
        if (!exists("/proc/self/fd")) {
            errno = ENAMETOOLONG;
            return {};
        }
        folder = Descriptor(::open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
        name = format_text("/proc/self/fd/{}/{}", folder.number(), file_name(path));
    }
    name.copy(address.sun_path, sizeof address.sun_path - 1);
    Descriptor socket = make_socket(AF_UNIX);
    if (!socket || attach(socket.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        return {};
    return socket;
}

} // namespace

Descriptor listen_on(const Path& path) {
    if (connect_to(path))
        throw bad_input(format_text("a simulator is already running in {}", folder_of(path)),
                        "stop it, or give another --dir");
    if (struct stat status{}; ::lstat(path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode))
        remove(path);
    Descriptor socket = open_socket(path, ::bind);
    if (!socket || ::listen(socket.number(), 16) != 0)
        throw bad_input(format_text("cannot listen on {}: {}", path, last_error()), "give an empty folder as --dir");
    make_nonblocking(socket.handle());
    return socket;
}

Descriptor accept_from(Handle listener) {
    const auto lock = lock_inheritance();
    return keep_from_children(::accept(number_of(listener), nullptr, nullptr));
}

Descriptor connect_to(const Path& path) {
    return open_socket(path, ::connect);
}

std::pair<Descriptor, Descriptor> make_socket_pair() {
    std::array<int, 2> ends{};
    const auto lock = lock_inheritance();
    if (::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
        throw bad_input("cannot make a socket: " + last_error(), "close other programs, or raise `ulimit -n`");
    return {keep_from_children(ends[0]), keep_from_children(ends[1])};
}

} // namespace idisp::os
