#include "idisp/run/sharing/packet_socket.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/message.hpp"
#include "idisp/os/socket.hpp"

namespace idisp::run {
namespace {

/// Enough for the largest layout with its screens, and for a panel's state.
constexpr std::size_t largest_packet = 4 * max_json_bytes;
/// How far the other side may fall behind. A few large packets may come on top.
constexpr std::size_t largest_backlog = std::size_t{1} << 20;
constexpr std::size_t most_large_packets = 3;

Complaint other_version() {
    return {.status = Status::port,
            .cause = "the port is in use by another version of idisp",
            .hint = "restart the command or the service that has it, so that both are of one version"};
}

} // namespace

PacketSocket::PacketSocket(os::Descriptor socket) : socket_(std::move(socket)) {
    os::make_nonblocking(socket_.handle());
    send(Greeting{own_version()});
}

void PacketSocket::send(const Packet& packet) {
    if (unsent_.size() > largest_backlog + most_large_packets * largest_unsent_)
        socket_ = {};
    if (!socket_)
        return;
    const Bytes bytes = encode_message(to_words(packet));
    if (unsent_.empty())
        largest_unsent_ = 0;
    largest_unsent_ = std::max(largest_unsent_, bytes.size());
    append(unsent_, bytes);
}

bool PacketSocket::has_room() const {
    return unsent_.size() < largest_backlog / 2;
}

/// An error drops what is unsent. The socket stays open until its end is read, so that the other side's last packets
/// are not lost.
void PacketSocket::write_some() {
    if (!has_unsent())
        return;
    const std::size_t count = os::write_some(socket_.handle(), unsent_).value_or(unsent_.size());
    unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(count));
}

std::optional<Packet> PacketSocket::receive() {
    while (arrived_.empty())
        if (!socket_ || !read_some())
            return std::nullopt;
    std::optional<Packet> packet = std::move(arrived_.front());
    arrived_.pop_front();
    return packet;
}

/// False if nothing was there.
bool PacketSocket::read_some() {
    const std::optional<Bytes> bytes = os::read_some(socket_.handle(), 16384);
    if (!bytes || unread_.size() > largest_packet) {
        socket_ = {};
        return false;
    }
    append(unread_, *bytes);
    while (socket_) { // a wrong greeting closes it
        const std::optional<Words> words = take_message(unread_);
        if (!words)
            break;
        std::optional<Packet> packet = to_packet(*words);
        if (!is_greeted_)
            check_greeting(packet);
        else if (packet)
            arrived_.push_back(std::move(*packet));
    }
    return !bytes->empty();
}

void PacketSocket::check_greeting(const std::optional<Packet>& first) {
    const auto* greeting = first ? std::get_if<Greeting>(&*first) : nullptr;
    is_greeted_ = greeting != nullptr && greeting->version == own_version();
    if (is_greeted_)
        return;
    arrived_.emplace_back(other_version());
    write_some(); // our own greeting tells the other side
    socket_ = {};
}

void PacketSocket::watch(os::Waiter& waiter, Reading reading) const {
    if (reading == Reading::on)
        waiter.watch(socket_.handle());
    if (reading == Reading::on && !arrived_.empty())
        waiter.wake_at({});
    if (has_unsent())
        waiter.watch(socket_.handle(), os::Interest::writable);
}

void PacketSocket::flush(Time deadline) {
    write_some();
    while (has_unsent() && os::now() < deadline) {
        os::wait_for(socket_.handle(), os::Interest::writable, deadline);
        write_some();
    }
}

void PacketSocket::wait(Time deadline) const {
    os::Waiter waiter;
    watch(waiter);
    if (socket_)
        waiter.wait(deadline);
}

std::pair<PacketSocket, PacketSocket> connect_to_self() {
    auto [one, other] = os::make_socket_pair();
    return {PacketSocket(std::move(one)), PacketSocket(std::move(other))};
}

} // namespace idisp::run
