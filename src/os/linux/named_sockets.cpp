// Linux has a space of names for sockets that is apart from the files.
#include "idisp/os/inheritance.hpp"
#include "idisp/os/socket.hpp"

#include <sys/socket.h>
#include <sys/un.h>

namespace idisp::os {
namespace {

Descriptor open_named_socket(const std::string& name, int (*attach)(int, const sockaddr*, socklen_t)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    const std::size_t length = name.copy(&address.sun_path[1], sizeof address.sun_path - 1); // a NUL goes first
    const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length);
    Descriptor socket = make_socket(AF_UNIX);
    make_nonblocking(socket.handle());
    if (!socket || attach(socket.number(), reinterpret_cast<const sockaddr*>(&address), size) != 0)
        return {};
    return socket;
}

} // namespace

Descriptor listen_by_name(const std::string& name) {
    Descriptor socket = open_named_socket(name, ::bind);
    if (!socket || ::listen(socket.number(), SOMAXCONN) != 0)
        return {};
    return socket;
}

Descriptor connect_by_name(const std::string& name) {
    return open_named_socket(name, ::connect);
}

} // namespace idisp::os
