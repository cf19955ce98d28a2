#include "idisp/os/tcp.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/inheritance.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/os/socket.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <cerrno>
#include <memory>

namespace idisp::os {
namespace {

void set_option(Handle socket, int level, int option, int value) {
    ::setsockopt(number_of(socket), level, option, &value, sizeof value);
}

/// A server that has lost its power or its network says nothing, so an idle connection has to ask.
void notice_a_dead_peer(Handle socket) {
    constexpr int seconds_between_probes = 3;
    constexpr int probes = 4;
    constexpr int seconds_in_all = seconds_between_probes * (probes + 1);
    set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, seconds_between_probes);
    set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, probes);
    // The first of each pair is the wait for the first probe. The second is for data that is never acknowledged.
#ifdef __APPLE__
    set_option(socket, IPPROTO_TCP, TCP_KEEPALIVE, seconds_between_probes);
    set_option(socket, IPPROTO_TCP, TCP_RXT_CONNDROPTIME, seconds_in_all);
#else
    set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, seconds_between_probes);
    set_option(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, 1000 * seconds_in_all);
#endif
}

/// The number of the error, or 0 once it is connected.
int connect_by(const Descriptor& socket, const addrinfo& address, Time deadline) {
    make_nonblocking(socket.handle());
    if (::connect(socket.number(), address.ai_addr, address.ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    while (!wait_for(socket.handle(), Interest::writable, std::min(deadline, now() + 100ms))) {
        throw_if_stopped();
        if (now() >= deadline)
            return ETIMEDOUT;
    }
    int failure = 0;
    socklen_t size = sizeof failure;
    ::getsockopt(socket.number(), SOL_SOCKET, SO_ERROR, &failure, &size);
    return failure;
}

} // namespace

void make_prompt(Handle connection) {
    set_option(connection, IPPROTO_TCP, TCP_NODELAY, 1);
    notice_a_dead_peer(connection);
}

TcpListener listen_on_loopback(std::uint16_t port) {
    Descriptor socket = make_socket(AF_INET);
    make_nonblocking(socket.handle());
    set_option(socket.handle(), SOL_SOCKET, SO_REUSEADDR, 1);
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(port);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    auto* const general = reinterpret_cast<sockaddr*>(&address);
    if (!socket || ::bind(socket.number(), general, size) != 0 || ::listen(socket.number(), 64) != 0 ||
        ::getsockname(socket.number(), general, &size) != 0)
        throw bad_input(format_text("cannot listen on 127.0.0.1:{}: {}", port, last_error()),
                        "give another port number, or none for any that is free");
    return {std::move(socket), ntohs(address.sin_port)};
}

Descriptor accept_tcp(const TcpListener& listener) {
    Descriptor connection = accept_from(listener.socket.handle());
    if (!connection)
        return {};
    make_nonblocking(connection.handle());
    make_prompt(connection.handle());
    return connection;
}

TcpAttempt connect_tcp(const std::string& host, std::uint16_t port, Duration patience) {
    addrinfo wanted{};
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* first = nullptr;
    if (const int failure = ::getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &first); failure != 0)
        return {.failure = TcpFailure::unknown_host, .cause = lower_case(::gai_strerror(failure))};
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(first, ::freeaddrinfo);

    TcpAttempt attempt;
    for (const addrinfo* address = first; address != nullptr; address = address->ai_next) {
        Descriptor socket = make_socket(address->ai_family);
        const int failure = socket ? connect_by(socket, *address, now() + patience) : errno;
        if (failure == 0) {
            make_prompt(socket.handle());
            return {.socket = std::move(socket)};
        }
        if (attempt.failure == TcpFailure::refused) // which tells more, as the host was reached
            continue;
        errno = failure;
        attempt.cause = last_error();
        attempt.failure = failure == ECONNREFUSED ? TcpFailure::refused : TcpFailure::unreachable;
    }
    return attempt;
}

void end_sending(Handle connection) {
    ::shutdown(number_of(connection), SHUT_WR);
}

} // namespace idisp::os
