#pragma once

#include "idisp/base/error.hpp"
#include "idisp/os/descriptor.hpp"
#include "idisp/run/names.hpp"

/// How several idisp commands use one display at once. Nothing here knows a protocol.
namespace idisp::run {

/// The first word of a message. Commands of two versions may meet, so new ones go at the end.
enum class Say : std::uint8_t {
    join,      ///< To the holder, with the guest's protocol, and whether it wants what the display sends.
    borrow,    ///< To the holder.
    welcome,   ///< To the guest, with the simulator's pace and folder, if it is one.
    refusal,   ///< To the guest, with an error.
    bytes,     ///< Both ways, from and for the display.
    discard,   ///< Both ways. What came before the holder's answer is old.
    give_back, ///< To the holder, from a borrower that has left the display in order.
    names,     ///< To the holder or to a follower, with `Names`.
    text,      ///< To the holder, with a target and a text.
    settled,   ///< To the guest, with how many of its texts have been dealt with.
    deploying, ///< To a follower, with the key of the port and the path of the layout.
    memory,    ///< To a listener, with what it needs to know to make sense of touches.
};

struct Message {
    Say say = Say::join;
    Words words = {};

    /// Empty if the message is too short.
    [[nodiscard]] std::string word(std::size_t index) const { return index < words.size() ? words[index] : ""; }
};

Message message_of(const Names& names);
Names names_in(const Message& message);
Message message_of(const Error& error);
Error error_in(const Message& message);

/// A connection to another idisp process. It never blocks, and it closes rather than grow without end.
class Channel {
public:
    explicit Channel(os::Descriptor socket);

    void send(const Message& message);
    /// Sends and reads what can be, and returns the whole messages that have come.
    std::vector<Message> receive();
    /// Waits until all has been sent.
    void flush(Time deadline);
    void watch(os::Waiter& waiter) const;
    /// Waits until `receive` may have something to do.
    void wait(Time deadline) const;

    void close() { socket_ = {}; }
    [[nodiscard]] bool is_open() const { return static_cast<bool>(socket_); }
    [[nodiscard]] bool has_unsent() const { return !unsent_.empty(); }
    [[nodiscard]] os::Handle handle() const { return socket_.handle(); }

private:
    void send_some();

    os::Descriptor socket_;
    Bytes unsent_;
    Bytes unread_;
};

} // namespace idisp::run
