#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"

/// Sending the data of `bitmap` and `config`, when the display has just accepted the command.
///
/// After an error the display reads the rest of the data as commands, one line at each poll. So both transfers listen
/// while they send, and stop at the first error.
namespace idisp::intelligent {

constexpr std::size_t chunk_size = 256;

/// How many bytes may be waiting in the port's driver when the next chunk is added. That is enough to keep the line
/// busy if this process runs late, and few enough that little is still on its way after an error.
constexpr std::size_t most_queued = 768;

using BytesSent = std::function<void(std::size_t)>;

/// `text` is the size lines and the hex digits, of which `sent` bytes went ahead of the poll.
BitmapNumber transfer_bitmap(PcPort& pc_port, Size size, std::string_view text, std::size_t sent,
                             const BytesSent& on_sent);

/// `margin` is the pause after an object's data has left, if that data is sent without its CR.
void transfer_config(PcPort& pc_port, const Config& config, Duration margin, const BytesSent& on_sent);

StoreRefusal full_store();

/// Throws if the display has ended the command, which `what` names, when it should not have.
void throw_if_ended(const Reply& reply, std::string_view what);

} // namespace idisp::intelligent
