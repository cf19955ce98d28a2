#include "idisp/run/channel.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/message.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp::run {
namespace {

/// Enough for the largest layout. Further messages are not queued behind more than a backlog.
constexpr std::size_t largest_message = std::size_t{50} << 20;
constexpr std::size_t longest_backlog = std::size_t{1} << 20;

} // namespace

Message message_of(const Names& names) {
    return {Say::names, {os::absolute_path(names.path), names.text, names.firmware}};
}

Names names_in(const Message& message) {
    return {.path = message.word(0), .text = message.word(1), .firmware = message.word(2)};
}

Message message_of(const Error& error) {
    return {Say::refusal, {std::to_string(number_of(error.status())), error.what(), error.hint()}};
}

Error error_in(const Message& message) {
    return {static_cast<Status>(to_integer(message.word(0)).value_or(1)), message.word(1), message.word(2)};
}

Channel::Channel(os::Descriptor socket) : socket_(std::move(socket)) {
    os::make_nonblocking(handle());
}

void Channel::send(const Message& message) {
    if (unsent_.size() > longest_backlog)
        close();
    if (!is_open())
        return;
    Words words = message.words;
    words.insert(words.begin(), std::to_string(number_of(message.say)));
    append(unsent_, encode_message(words));
    send_some();
}

/// After an error the socket stays open until its end is read, so that the last messages are not lost.
void Channel::send_some() {
    if (unsent_.empty())
        return;
    const std::size_t count = os::write_some(handle(), unsent_).value_or(unsent_.size());
    unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(count));
}

std::vector<Message> Channel::receive() {
    if (!is_open())
        return {};
    send_some();
    const auto bytes = os::read_some(handle(), 16384);
    if (!bytes || unread_.size() > largest_message) {
        close();
        return {};
    }
    append(unread_, *bytes);
    std::vector<Message> messages;
    while (const auto words = take_message(unread_))
        if (const auto say = words->empty() ? std::nullopt : to_integer(words->front()))
            messages.push_back({static_cast<Say>(*say), Words(words->begin() + 1, words->end())});
    return messages;
}

void Channel::flush(Time deadline) {
    while (is_open() && has_unsent() && os::now() < deadline) {
        os::wait_for(handle(), os::Interest::writable, deadline);
        send_some();
    }
}

void Channel::watch(os::Waiter& waiter) const {
    waiter.watch(handle());
    if (has_unsent())
        waiter.watch(handle(), os::Interest::writable);
}

void Channel::wait(Time deadline) const {
    os::Waiter waiter;
    watch(waiter);
    if (is_open())
        waiter.wait(deadline);
}

} // namespace idisp::run
