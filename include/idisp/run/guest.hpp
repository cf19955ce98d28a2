#pragma once

#include "idisp/os/files.hpp"
#include "idisp/run/channel.hpp"
#include "idisp/serial/port.hpp"

#include <functional>

namespace idisp::run {

/// What the holder has learnt of its port.
struct PortFacts {
    bool instant = false;                   ///< It is a simulator that needs no pacing.
    std::optional<os::Path> simulator = {}; ///< Its folder, if it is one.
};

/// A port that another command holds, reached through that command. Only a borrower may write to it. The others hand
/// their texts over. The port is lost when the holder ends.
class Guest final : public Port {
public:
    Guest(Channel channel, os::Path path) : channel_(std::move(channel)), path_(std::move(path)) {}
    Guest(const Guest&) = delete;
    Guest& operator=(const Guest&) = delete;
    ~Guest() override;

    void write(ByteView bytes) override;
    Bytes read(Time deadline) override;
    void discard_input() override;
    [[nodiscard]] std::string name() const override { return path_; }
    [[nodiscard]] os::Handle handle() const override { return channel_.handle(); }
    void watch(os::Waiter& waiter) const { channel_.watch(waiter); }

    /// Waits for the holder, and says whether it has answered or gone. Throws what the holder refuses with.
    bool await_welcome(Time deadline);
    [[nodiscard]] const std::optional<PortFacts>& facts() const { return facts_; }

    /// For a holder that has no names of its own.
    void tell(const Names& names);
    void hand_over(const std::string& target, const std::string& text);
    [[nodiscard]] bool has_room() const { return !channel_.has_unsent(); }
    /// Whether each text has been sent, refused, or kept for another screen.
    [[nodiscard]] bool is_settled() const { return texts_settled_ == texts_handed_over_; }
    std::vector<Error> take_refusals() { return std::exchange(refusals_, {}); }
    /// Empty unless the holder has shared something new.
    Words take_memory() { return std::exchange(memory_, {}); }

private:
    void take_messages();

    Channel channel_;
    os::Path path_;
    std::optional<PortFacts> facts_;
    Bytes arrived_;
    Words memory_;
    int discards_awaited_ = 0;
    std::int64_t texts_handed_over_ = 0;
    std::int64_t texts_settled_ = 0;
    std::vector<Error> refusals_;
};

/// How a command comes by a port. With neither member, there is nobody to share it with, or it cannot be opened.
struct GuestMeeting {
    /// While it is open, other commands leave the port alone. They wait, unless a `Host` answers them here.
    os::Descriptor turn = {};
    std::unique_ptr<Guest> guest = {};
};

/// Waits until no other command has the port, or one that has it takes the `wish`. Throws at the deadline.
GuestMeeting meet(const os::Path& path, const Message& wish, Time deadline,
                  const std::function<void(const std::string&)>& notice);

} // namespace idisp::run
