#include "idisp/simulator/server.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/message.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::simulator {
namespace {

/// How often to look for programs that have opened a port, while a request waits for one.
constexpr Duration search_interval = 50ms;
/// A program such as pyserial throws away what has arrived when it sets up a port, so it gets time for that.
constexpr Duration setup_time = 200ms;

bool waits_for_listener(const std::optional<Words>& request) {
    return request && !request->empty() && request->back() == "wait";
}

/// Whether the request is answered without waiting for the device to work through its input.
bool is_answered_at_once(const Words& request) {
    const std::string& verb = request.front();
    return request.back() == "peek" || verb == "attach" || verb == "firmware" || verb == "reset" || verb == "unplug";
}

} // namespace

Server::Folder::Folder(const std::optional<os::Path>& given)
    : path(os::absolute_path(given ? *given : os::make_temporary_folder())), temporary(!given) {
    os::make_folders(path);
}

Server::Folder::~Folder() {
    if (temporary)
        os::remove(path);
}

Server::Server(sim::Device& device, const std::optional<os::Path>& folder, std::optional<std::uint16_t> tcp_port)
    : device_(device), folder_(folder), listener_(os::listen_on(control_path(folder_.path))) {
    const auto make_jack = [&](const char* link, int offset) {
        if (!tcp_port)
            return make_pty_jack(os::join_path(folder_.path, link));
        return make_tcp_jack(static_cast<std::uint16_t>(*tcp_port == 0 ? 0 : *tcp_port + offset));
    };
    try {
        cables_.emplace_back(device, sim::Channel::pc, make_jack("pc", 0));
        if (device.has_ext_port())
            cables_.emplace_back(device, sim::Channel::ext, make_jack("ext", 1));
    } catch (const Error&) {
        os::remove(control_path(folder_.path));
        throw;
    }
}

Server::~Server() {
    os::remove(control_path(folder_.path));
}

Words Server::variables() const {
    return {"IDISP_PORT=" + pc_port(), "IDISP_EXT_PORT=" + cables_.back().jack().name(), "IDISP_SIM=" + folder_.path};
}

bool Server::step(os::Waiter also, Time deadline) {
    const bool eventful = wait(std::move(also), deadline);
    for (Cable& cable : cables_)
        if (!holding_input())
            cable.take_input(false);
    device_.advance(os::now());
    // Twice, because a request may be waiting for a listener that comes later in the list.
    for (int pass = 0; pass < 2; ++pass)
        for (Caller& caller : callers_)
            serve(caller);
    give_output();
    return eventful;
}

void Server::give_output() {
    for (Cable& cable : cables_)
        if (const Bytes output = cable.give_output(); !output.empty())
            on_output(cable.channel(), output);
}

/// An idisp command tells us whether it listens. Any other program counts as a listener once it has had a port open for
/// `setup_time`.
bool Server::has_listener() {
    if (std::any_of(callers_.begin(), callers_.end(), [](const Caller& other) { return other.listens; }))
        return true;
    const Time now = os::now();
    if (now < next_search_)
        return false;
    next_search_ = now + search_interval;
    std::map<int, Time> readers;
    for (const Cable& cable : cables_)
        for (const int process : cable.jack().readers())
            readers[process] = readers_.contains(process) ? readers_[process] : now;
    for (const Caller& caller : callers_)
        readers.erase(os::peer_process(caller.connection.handle()));
    readers_ = std::move(readers);
    return std::any_of(readers_.begin(), readers_.end(),
                       [&](const auto& reader) { return now - reader.second >= setup_time; });
}

bool Server::wait(os::Waiter waiter, Time deadline) {
    constexpr Duration shortest_sleep = 1ms; // bytes arrive faster than it pays to wake for
    waiter.watch(os::signal_handle());
    waiter.watch(listener_.handle());
    for (const Cable& cable : cables_)
        cable.watch(waiter, !holding_input());
    for (const Caller& caller : callers_)
        waiter.watch(caller.connection.handle());
    const bool request_waits = std::any_of(callers_.begin(), callers_.end(), [](const Caller& caller) {
        return waits_for_listener(caller.request) && !caller.has_begun;
    });
    if (request_waits)
        deadline = std::min(deadline, next_search_);
    const Time activity = device_.next_activity();
    const Time wake_for_device = std::min(device_.next_output(), std::max(activity, os::now() + shortest_sleep));
    const bool woken = waiter.wait(std::min(deadline, wake_for_device));

    if (waiter.ready(os::signal_handle()))
        os::clear_signal_handle();
    read_callers(waiter);
    while (os::Descriptor connection = os::accept_from(listener_.handle()))
        callers_.push_back({std::move(connection)});
    return woken || activity <= os::now() || request_waits;
}

/// Reads what the callers have sent, and drops those that have closed their connection.
void Server::read_callers(const os::Waiter& waiter) {
    callers_.remove_if([&](Caller& caller) {
        if (!waiter.ready(caller.connection.handle()))
            return false;
        const auto bytes = os::read_some(caller.connection.handle());
        if (!bytes && caller.has_set_baud)
            device_.set_computer_baud(std::nullopt);
        if (!bytes)
            return true;
        append(caller.buffer, *bytes);
        return false;
    });
}

/// A request acts after the input so far, so later input waits until it has been answered.
bool Server::holding_input() const {
    return std::any_of(callers_.begin(), callers_.end(), [](const Caller& caller) { return caller.has_begun; });
}

void Server::serve(Caller& caller) {
    if (!caller.request)
        caller.request = take_message(caller.buffer);
    if (!caller.request || caller.request->size() < 2)
        return;
    const Words& request = *caller.request;
    if (!caller.has_begun) {
        if (waits_for_listener(caller.request) && !has_listener())
            return;
        caller.has_begun = true;
        for (Cable& cable : cables_)
            cable.take_input(true);
    }
    if (!device_.settled() && !is_answered_at_once(request))
        return;

    Words reply{"0", "", ""}; // the exit status, the result or else the cause of the error, and a hint
    try {
        reply[1] = answer(caller, request);
    } catch (const Error& error) {
        reply = {std::to_string(number_of(error.status())), error.what(), error.hint()};
    }
    give_output(); // so that what the request caused is on the port when its caller goes on
    os::write_all(caller.connection.handle(), encode_message(reply));
    caller.request.reset();
    caller.has_begun = false;
}

/// A request is a verb, its arguments, and a last word that says when to carry it out:
/// - "now": once the device has worked through the input so far.
/// - "wait": like "now", but first wait until a program listens.
/// - "peek": at once.
/// The last word of "attach" is "listens" or "talks" instead.
std::string Server::answer(Caller& caller, const Words& request) {
    const std::string& verb = request.front();
    const Words arguments(request.begin() + 1, request.end() - 1);
    const Time now = os::now();
    if (verb == "attach" && arguments.size() == 1)
        return attach(caller, arguments[0], request.back() == "listens");
    if (verb == "listen") {
        caller.listens = true;
        return {};
    }
    if (verb == "baud" && arguments.size() == 1) {
        device_.set_computer_baud(static_cast<Baud>(parse_int(arguments[0], lowest_baud, highest_baud, "the rate")));
        caller.has_set_baud = true;
        return {};
    }
    if (verb == "firmware") {
        const intelligent::Firmware* wanted = arguments.empty() ? nullptr : &intelligent::find_firmware(arguments[0]);
        const intelligent::Firmware* running = device_.offer_firmware(wanted);
        return std::string(running != nullptr ? running->name : "");
    }
    if (verb == "screenshot")
        return std::string(as_text(encode_screenshot(device_.frame())));
    if (verb == "state")
        return to_text(device_.state(), JsonStyle::indented);
    if (verb == "touch" && arguments.size() == 2)
        device_.touch({parse_int(arguments[0], 0, 65535, "x"), parse_int(arguments[1], 0, 65535, "y")}, now);
    else if (verb == "emit")
        device_.emit(arguments, now);
    else if (verb == "reset")
        device_.reset(now);
    else if (verb == "plug" || verb == "unplug")
        device_.set_plugged(verb == "plug");
    else
        throw bad_input("the simulator does not know this request", "run it from the same version of idisp");
    return {};
}

/// Answers with the pace, or with nothing if the port is not one of ours.
std::string Server::attach(Caller& caller, const std::string& port, bool listens) {
    for (Cable& cable : cables_) {
        if (!is_same_port(cable.jack().name(), port))
            continue;
        caller.listens = listens;
        cable.attach();
        device_.greet(os::now());
        return device_.pace() == sim::Pace::instant ? "instant" : "real";
    }
    return {};
}

void Server::finish() {
    for (Cable& cable : cables_)
        cable.take_input(true);
    sim::run_until_settled(device_, os::now());
}

} // namespace idisp::simulator
