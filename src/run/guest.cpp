#include "idisp/run/guest.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::run {
namespace {

/// A signal wakes only one thread, so a long wait is made of short ones.
constexpr Duration brief_wait = 100ms;

void await_host(Guest& guest, Time deadline, const std::function<void(const std::string&)>& notice) {
    const std::string in_use =
        format_text("the port {} is in use by idisp (process {})", guest.name(), os::peer_process(guest.handle()));
    Time notice_at = os::now() + 1s;
    while (!guest.await_welcome(std::min(deadline, os::now() + brief_wait))) {
        os::throw_if_stopped();
        if (os::now() >= deadline)
            throw Error(Status::port, in_use, "try again when that command has ended");
        if (os::now() >= notice_at) {
            notice(in_use + "; waiting for it");
            notice_at = never;
        }
    }
}

} // namespace

Guest::~Guest() {
    channel_.send({Say::give_back});
    channel_.flush(os::now() + 1s);
}

void Guest::take_messages() {
    for (const Message& message : channel_.receive()) {
        if (message.say == Say::bytes && discards_awaited_ == 0)
            append(arrived_, as_bytes(message.word(0)));
        else if (message.say == Say::discard)
            --discards_awaited_;
        else if (message.say == Say::settled)
            texts_settled_ = to_integer(message.word(0)).value_or(0);
        else if (message.say == Say::memory)
            memory_ = message.words;
        else if (message.say == Say::refusal)
            refusals_.push_back(error_in(message));
        else if (message.say == Say::welcome && message.word(1).empty())
            facts_ = PortFacts();
        else if (message.say == Say::welcome)
            facts_ = {.instant = message.word(0) == "instant", .simulator = message.word(1)};
    }
}

void Guest::write(ByteView bytes) {
    channel_.send({Say::bytes, {std::string(as_text(bytes))}});
    channel_.flush(os::now() + 30s);
}

Bytes Guest::read(Time deadline) {
    if (arrived_.empty())
        channel_.wait(deadline);
    take_messages();
    if (arrived_.empty() && !channel_.is_open())
        throw Error(Status::port,
                    format_text("lost the port {}: the command that shared it has ended, or lost it", path_),
                    format_text("check {}, then run the command again", way_to(path_)));
    return std::exchange(arrived_, {});
}

void Guest::discard_input() {
    arrived_.clear();
    ++discards_awaited_;
    channel_.send({Say::discard});
}

bool Guest::await_welcome(Time deadline) {
    channel_.wait(deadline);
    take_messages();
    if (!facts_ && !refusals_.empty())
        throw Error(refusals_.front());
    return facts_ || !channel_.is_open();
}

void Guest::tell(const Names& names) {
    channel_.send(message_of(names));
}

void Guest::hand_over(const std::string& target, const std::string& text) {
    ++texts_handed_over_;
    channel_.send({Say::text, {target, text}});
}

GuestMeeting meet(const os::Path& path, const Message& wish, Time deadline,
                  const std::function<void(const std::string&)>& notice) {
    // A name that is taken but does not answer is just being set up, or is not an idisp's.
    constexpr int most_unanswered = 50;
    for (int unanswered = 0; unanswered < most_unanswered;) {
        const std::string key = port_key(path);
        if (key.empty())
            return {};
        const std::string name = "idisp/port/" + key;
        if (os::Descriptor turn = os::listen_by_name(name))
            return {.turn = std::move(turn)};
        os::Descriptor connection = os::connect_by_name(name);
        if (!connection) {
            ++unanswered;
            os::Waiter().wait(os::now() + 2ms);
            continue;
        }
        if (!peer_may_use_port(connection.handle(), path))
            return {};
        Channel channel(std::move(connection));
        channel.send(wish);
        auto guest = std::make_unique<Guest>(std::move(channel), path);
        await_host(*guest, deadline, notice);
        if (guest->facts())
            return {.guest = std::move(guest)};
    }
    return {};
}

} // namespace idisp::run
