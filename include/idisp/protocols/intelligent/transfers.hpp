#pragma once

#include "idisp/protocols/intelligent/client.hpp"

/// The data phases of `bitmap` and `config`, for a connection on which the command has just been accepted.
namespace idisp::intelligent {

constexpr std::size_t chunk_size = 256;

/// Enough in the driver to keep the line busy when the process is late, and little to take back after an error.
constexpr std::size_t most_queued = 768;

using BytesSent = std::function<void(std::size_t)>;

/// `text` is the size lines and the hex digits, of which `sent` bytes went ahead of the poll.
BitmapNumber transfer_bitmap(Connection& connection, Size size, std::string_view text, std::size_t sent,
                             const BytesSent& on_sent);

/// `margin` is the pause behind data that is sent without its CR.
void transfer_config(Connection& connection, const Config& config, Duration margin, const BytesSent& on_sent);

StoreRefusal full_store();

/// Throws if the display has ended the command, which `what` names, when it should not have.
void throw_if_ended(const Reply& reply, std::string_view what);

} // namespace idisp::intelligent
