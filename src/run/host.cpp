#include "idisp/run/host.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

/// Further guests wait their turn.
constexpr std::size_t most_guests = 200;

GuestId next_guest_id() {
    static std::uint64_t guests = 0;
    return static_cast<GuestId>(++guests);
}

} // namespace

void Host::watch(os::Waiter& waiter) const {
    if (visits_.size() < most_guests)
        waiter.watch(turn_.handle());
    for (const Visit& visit : visits_)
        visit.channel.watch(waiter);
}

void Host::serve() {
    admit();
    for (Visit& visit : visits_) {
        for (const Message& message : visit.channel.receive())
            answer(visit, message);
        if (!visit.channel.is_open() && visit.role == Role::borrower)
            owner_.loan_broke();
    }
    visits_.remove_if([](const Visit& visit) { return !visit.channel.is_open(); });
    for (Visit& visit : visits_)
        if (visit.role == Role::waiting_to_borrow && !is_lent())
            welcome(visit, Role::borrower);
}

void Host::admit() {
    if (visits_.size() >= most_guests)
        return;
    os::Descriptor connection = os::accept_from(turn_.handle());
    if (!connection)
        return;
    Channel channel(std::move(connection));
    if (peer_may_use_port(channel.handle(), port_.name()))
        visits_.push_back({.channel = std::move(channel), .id = next_guest_id()});
    else
        channel.send(message_of(Error(Status::port, "no permission to use the port", "join the port's group")));
}

void Host::answer(Visit& visit, const Message& message) {
    const bool has_joined = visit.role == Role::talker || visit.role == Role::listener;
    if (visit.role == Role::unknown && message.say == Say::join) {
        join(visit, message);
    } else if (visit.role == Role::unknown && message.say == Say::borrow) {
        visit.role = Role::waiting_to_borrow;
    } else if (has_joined && (message.say == Say::names || message.say == Say::text)) {
        pass_to_owner(visit, message);
    } else if (visit.role == Role::borrower && message.say == Say::bytes) {
        port_.write(as_bytes(message.word(0)));
    } else if (message.say == Say::discard) {
        visit.channel.send({Say::discard});
    } else if (message.say == Say::give_back) {
        visit.role = Role::unknown;
        visit.channel.close();
    }
}

void Host::join(Visit& visit, const Message& message) {
    if (message.word(0) == protocol_)
        return welcome(visit, message.word(1) == "listens" ? Role::listener : Role::talker);
    refuse(visit.id, Error(Status::port, format_text("the port is in use by idisp, for a {} display", protocol_),
                           format_text("give --protocol {}, or stop that command", protocol_)));
}

void Host::pass_to_owner(Visit& visit, const Message& message) {
    try {
        if (message.say == Say::names)
            return owner_.take_names(names_in(message));
        ++visit.texts;
        owner_.take_text(visit.id, message.word(0), message.word(1));
    } catch (const Error& error) {
        refuse(visit.id, error);
    }
}

void Host::welcome(Visit& visit, Role role) const {
    visit.role = role;
    visit.channel.send({Say::welcome, {facts_.instant ? "instant" : "real", facts_.simulator.value_or("")}});
}

void Host::settle() {
    for (Visit& visit : visits_) {
        if (visit.texts_settled == visit.texts || owner_.owes_texts(visit.id))
            continue;
        visit.texts_settled = visit.texts;
        visit.channel.send({Say::settled, {std::to_string(visit.texts)}});
    }
}

void Host::share_memory(const Words& memory) {
    for (Visit& visit : visits_) {
        if (visit.role != Role::listener || visit.memory == memory)
            continue;
        visit.memory = memory;
        visit.channel.send({Say::memory, memory});
    }
}

void Host::forward(ByteView bytes) {
    for (Visit& visit : visits_)
        if (visit.role == Role::listener || visit.role == Role::borrower)
            visit.channel.send({Say::bytes, {std::string(as_text(bytes))}});
}

void Host::refuse(GuestId guest, const Error& error) {
    for (Visit& visit : visits_)
        if (visit.id == guest)
            visit.channel.send(message_of(error));
}

bool Host::is_lent() const {
    return std::any_of(visits_.begin(), visits_.end(), [](const Visit& visit) { return visit.role == Role::borrower; });
}

} // namespace idisp::run
