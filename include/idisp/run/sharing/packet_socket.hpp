#pragma once

#include "idisp/os/descriptor.hpp"
#include "idisp/run/sharing/packets.hpp"

#include <deque>

namespace idisp::run {

/// Packets to and from another command. Only `flush` and `wait` block. If the other side falls too far behind, the
/// socket closes. It sends its `Greeting` by itself, and if the two sides are of different versions, each gets a
/// `Complaint` and nothing else.
class PacketSocket {
public:
    explicit PacketSocket(os::Descriptor socket);

    /// Only queues it.
    void send(const Packet& packet);
    void write_some();
    /// The next packet, if one has come.
    std::optional<Packet> receive();
    /// With `Reading::paused`, packets that come do not wake the waiter.
    enum class Reading : std::uint8_t { on, paused };
    void watch(os::Waiter& waiter, Reading reading = Reading::on) const;

    /// For commands that have nothing else to do: these wait until all is written, and until a packet may have come.
    void flush(Time deadline);
    void wait(Time deadline) const;

    /// False once the other side has gone, and its last packet has been received.
    [[nodiscard]] bool is_open() const { return socket_ || !arrived_.empty(); }
    [[nodiscard]] bool has_unsent() const { return socket_ && !unsent_.empty(); }
    /// False while much is unsent. A sender that can wait should then do so.
    [[nodiscard]] bool has_room() const;
    [[nodiscard]] os::Handle handle() const { return socket_.handle(); }

private:
    bool read_some();
    void check_greeting(const std::optional<Packet>& first);

    os::Descriptor socket_;
    Bytes unsent_;
    std::size_t largest_unsent_ = 0; ///< The size of the largest packet since `unsent_` was last empty.
    Bytes unread_;
    std::deque<Packet> arrived_;
    bool is_greeted_ = false;
};

/// The two ends of a connection within one process.
std::pair<PacketSocket, PacketSocket> connect_to_self();

} // namespace idisp::run
