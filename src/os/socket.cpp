#include "idisp/os/socket.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <fcntl.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

namespace idisp::os {
namespace {

/// Calls bind or connect. An address holds only about 100 bytes, so a longer path goes by its folder's handle.
Descriptor open_socket(const Path& path, int (*attach)(int, const sockaddr*, socklen_t)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    Path name = path;
    Descriptor folder;
    if (name.size() >= sizeof address.sun_path) {
        folder = Descriptor(::open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
        name = format_text("/proc/self/fd/{}/{}", folder.number(), file_name(path));
    }
    name.copy(address.sun_path, sizeof address.sun_path - 1);
    Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (!socket || attach(socket.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        return {};
    return socket;
}

Descriptor open_named_socket(const std::string& name, int (*attach)(int, const sockaddr*, socklen_t)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    const std::size_t length = name.copy(&address.sun_path[1], sizeof address.sun_path - 1); // a NUL goes first
    const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length);
    Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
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
    return Descriptor(::accept4(number_of(listener), nullptr, nullptr, SOCK_CLOEXEC));
}

Descriptor connect_to(const Path& path) {
    return open_socket(path, ::connect);
}

int peer_process(Handle connection) {
    ucred peer{};
    socklen_t size = sizeof peer;
    ::getsockopt(number_of(connection), SOL_SOCKET, SO_PEERCRED, &peer, &size);
    return peer.pid;
}

TcpListener listen_on_loopback(std::uint16_t port) {
    Descriptor socket(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    const int on = 1;
    ::setsockopt(socket.number(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(port);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    auto* const general = reinterpret_cast<sockaddr*>(&address);
    if (!socket || ::bind(socket.number(), general, size) != 0 || ::listen(socket.number(), 64) != 0 ||
        ::getsockname(socket.number(), general, &size) != 0)
        throw bad_input(format_text("cannot listen on 127.0.0.1:{}: {}", port, last_error()),
                        "give another port, or just --web for any free one");
    return {std::move(socket), ntohs(address.sin_port)};
}

} // namespace idisp::os
