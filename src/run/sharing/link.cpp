#include "idisp/run/sharing/link.hpp"

namespace idisp::run {
namespace {

constexpr Duration reopen_interval = 250ms;
/// It is costly to try a port that another program has locked, and the log's port may stay locked for hours.
constexpr Duration log_reopen_interval = 2s;
constexpr Duration claim_interval = 50ms;

} // namespace

Link::Link(const Setup& setup, Opener& opener, os::Path main_port, os::Descriptor lock_socket, Owner& owner)
    : setup_(setup), opener_(opener),
      owner_(owner), main_{Side::main, std::move(main_port)}, log_{Side::log, setup.pc_port.value_or("")} {
    main_.held.emplace(main_.path, std::move(lock_socket), opener.open(main_.path, Side::main));
}

void Link::take_main() {
    PortLookup found = look_up_port(main_.path);
    if (found.holder)
        return owner_.port_is_taken();
    main_.held.emplace(main_.path, std::move(found.lock_socket), opener_.open(main_.path, Side::main));
}

void Link::take_log(Time now) {
    if (claim_) {
        claim_->receive(); // only to notice if it has been closed
        if (claim_->is_open())
            return;
        claim_.reset();
    }
    if (now < log_.retry_at)
        return;
    PortLookup found = look_up_port(log_.path);
    if (!found.holder) {
        log_.held.emplace(log_.path, std::move(found.lock_socket), opener_.open(log_.path, Side::log));
        return;
    }
    found.holder->send(Claim{setup_.rank});
    found.holder->write_some();
    claim_ = std::move(found.holder);
    log_.retry_at = now + claim_interval;
}

void Link::serve(const HeldPort::PassthroughRules& rules, std::size_t clients, Time now) {
    if (!main_.held && now >= main_.retry_at)
        take_main();
    for (SidePort* side_port : {&log_, &main_}) { // the log first, as it tells which screen the events come from
        try {
            if (side_port->held)
                serve(*side_port, *side_port->held, rules, clients, now);
        } catch (const Error& error) {
            lose(*side_port, error, now);
        }
    }
    if (wants_log())
        take_log(now);
    work_session(now);
}

void Link::serve(SidePort& side_port, HeldPort& port, const HeldPort::PassthroughRules& rules, std::size_t clients,
                 Time now) {
    if (port.finish_opening()) {
        if (side_port.side == Side::main)
            start_session(port, now);
        owner_.port_has_opened(side_port.side);
    }
    if (!port.is_open())
        return;
    for (Acceptor::Incoming& incoming : port.accept_commands(rules, clients, now))
        owner_.accept(side_port.side, std::move(incoming), port.state(), now);
    if (port.take_broken_passthrough())
        owner_.passthrough_has_broken();
    if (session_)
        session_->set_lent(is_passing_through());
    const Bytes bytes = port.read(now);
    if (bytes.empty() || !session_)
        return;
    owner_.hear_bytes(side_port.side, bytes, now);
    if (side_port.side == Side::main)
        session_->receive(bytes, now);
    else
        session_->receive_log(bytes, now);
}

void Link::start_session(const HeldPort& port, Time now) {
    panel::SessionSettings settings = setup_.session;
    settings.port = port.name();
    settings.page = last_page_;
    settings.is_instant = port.state().is_instant;
    session_ = protocols::start_session(*setup_.protocol, setup_.settings, settings, now);
    session_->learn(project_);
}

void Link::learn(const panel::Project& project) {
    for (const auto& [name, place] : project.places)
        project_.places[name] = place;
    if (session_)
        session_->learn(project);
}

void Link::send(const panel::Message& message, Time now) {
    session_->send(message, now);
    work_session(now);
}

void Link::probe(bool follows_page, Time now) {
    session_->probe(follows_page, now);
    work_session(now);
}

void Link::work_session(Time now) {
    if (!session_ || !main_.held)
        return;
    try {
        session_->advance(now);
        main_.held->write(session_->take_output(), now);
    } catch (const Error& error) {
        return lose(main_, error, now);
    }
    for (const panel::News& news : session_->take_news())
        owner_.hear(news, now);
}

bool Link::swap_ports(Time now) {
    if (!main_.held || !log_.held || !main_.is_open() || !log_.is_open())
        return false;
    main_.held->swap_port_with(*log_.held);
    is_crossed_ = !is_crossed_;
    start_session(*main_.held, now);
    return true;
}

/// If the ports were swapped, both are closed: each side has the other's port open, so one could not be opened again
/// alone.
void Link::lose(SidePort& side_port, const Error& error, Time now) {
    if (!is_crossed_)
        return close(side_port, error, now);
    is_crossed_ = false;
    close(main_, error, now);
    close(log_, error, now);
}

void Link::close(SidePort& side_port, const Error& error, Time now) {
    const bool log_did_not_open = side_port.side == Side::log && !side_port.is_open();
    side_port.retry_at = now + (log_did_not_open ? log_reopen_interval : reopen_interval);
    side_port.held.reset();
    if (side_port.side == Side::main && session_) {
        session_->flush();
        for (const panel::News& news : session_->take_news())
            if (std::holds_alternative<panel::Event>(news))
                owner_.hear(news, now);
        last_page_ = session_->page();
        session_.reset();
    }
    owner_.port_is_lost(side_port.side, error, now);
}

void Link::watch(os::Waiter& waiter, const HeldPort::PassthroughRules& rules, std::size_t clients) const {
    for (const SidePort* side_port : {&main_, &log_})
        if (side_port->held)
            side_port->held->watch(waiter, rules, clients);
    if (!main_.held)
        waiter.wake_at(main_.retry_at);
    if (wants_log() && claim_)
        claim_->watch(waiter);
    else if (wants_log())
        waiter.wake_at(log_.retry_at);
    if (session_)
        waiter.wake_at(session_->due());
}

bool Link::has_unwritten() const {
    return (main_.held && main_.held->has_unwritten()) || (log_.held && log_.held->has_unwritten());
}

bool Link::is_passing_through() const {
    return (main_.held && main_.held->passthroughs().is_passing_through()) ||
           (log_.held && log_.held->passthroughs().is_passing_through());
}

bool Link::is_wanted_for_passthrough() const {
    return (main_.held && main_.held->passthroughs().requesters() > 0) ||
           (log_.held && log_.held->passthroughs().requesters() > 0);
}

} // namespace idisp::run
