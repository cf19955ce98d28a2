#pragma once

#include "idisp/os/descriptor.hpp"

/// Connections to serial servers, and from browsers and programs to a simulator. All these sockets are non-blocking.
namespace idisp::os {

struct TcpListener {
    Descriptor socket;
    std::uint16_t port = 0;
};

/// On 127.0.0.1, where only this machine can reach it. With port 0, the system chooses a free one.
TcpListener listen_on_loopback(std::uint16_t port);

/// Not open if no connection is waiting.
Descriptor accept_tcp(const TcpListener& listener);

enum class TcpFailure : std::uint8_t { unknown_host, refused, unreachable };

struct TcpAttempt {
    Descriptor socket = {}; ///< Not open if it failed.
    TcpFailure failure = TcpFailure::unreachable;
    std::string cause = {}; ///< In the system's words.
};

/// The connection then sends small writes at once, and fails when the other end has not been reached for about 15 s,
/// even while nothing is sent.
void make_prompt(Handle connection);

/// Tries each of the host's addresses, and makes the connection prompt.
TcpAttempt connect_tcp(const std::string& host, std::uint16_t port, Duration patience);

/// Tells the other end that nothing more will come.
void end_sending(Handle connection);

} // namespace idisp::os
