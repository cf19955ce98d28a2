#include "idisp/simulator/control.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/message.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::simulator {
namespace {

/// An answer has three words: an exit status, the result or else the cause of the error, and a hint.
std::string result_or_throw(const Words& answer) {
    const auto status = static_cast<Status>(to_integer(answer[0]).value_or(1));
    if (status != Status::done)
        throw Error(status, answer[1], answer[2]);
    return answer[1];
}

std::string converse(const os::Descriptor& connection, const Words& words, Duration timeout) {
    const Time deadline = os::now() + timeout;
    Bytes buffer;
    bool is_open = os::write_all(connection.handle(), encode_message(words));
    while (is_open) {
        const auto answer = take_message(buffer);
        if (answer && answer->size() == 3)
            return result_or_throw(*answer);
        os::throw_if_stopped();
        if (os::now() >= deadline)
            throw Error(Status::timeout, format_text("the simulator did not answer within {:g} s", to_seconds(timeout)),
                        words.back() == "wait" ? "--wait needs a program that reads the port, such as `idisp monitor`"
                                               : "it may have much input left: raise --timeout");
        if (!os::wait_for(connection.handle(), os::Interest::readable, deadline))
            continue;
        const auto part = os::read_some(connection.handle());
        is_open = part.has_value();
        append(buffer, part.value_or(Bytes()));
    }
    throw Error(Status::port, "the simulator ended before it answered", "start it again");
}

/// The simulator holds output that has not reached the port yet, so only it can discard all of it.
class SimulatorPort final : public PortWrapper {
public:
    SimulatorPort(std::unique_ptr<Port> port, os::Descriptor connection, Words greeting)
        : PortWrapper(std::move(port)), connection_(std::move(connection)), greeting_(std::move(greeting)) {}

    void discard_input() override {
        PortWrapper::discard_input();
        converse(connection_, greeting_, 30s); // attaching again makes it discard its output
    }

    /// From then on, the simulated display hears us only at its own rate.
    bool set_baud(Baud baud) override {
        if (!PortWrapper::set_baud(baud))
            return false;
        converse(connection_, {"baud", std::to_string(number_of(baud)), "peek"}, 30s);
        return true;
    }

private:
    os::Descriptor connection_;
    Words greeting_;
};

/// The folders of the simulators that this port may belong to.
Words likely_folders(const std::string& port) {
    const os::Path named = os::variable("IDISP_SIM").value_or("");
    if (const auto address = network_address(port))
        return address->is_on_this_computer() && !named.empty() ? Words{named} : Words();
    Words folders;
    for (const os::Path& folder : {os::folder_of(port), named})
        if (is_same_port(os::join_path(folder, "pc"), port) || is_same_port(os::join_path(folder, "ext"), port))
            folders.push_back(folder);
    return folders;
}

} // namespace

os::Path control_path(const os::Path& folder) {
    return os::join_path(folder, "control");
}

std::string request(const os::Path& folder, const Words& words, Duration timeout) {
    const os::Descriptor connection = os::connect_to(control_path(folder));
    if (!connection)
        throw Error(Status::port, format_text("no simulator is running in {}", folder),
                    "start one with `idisp sim`, and export the variables that it prints");
    return converse(connection, words, timeout);
}

OpenPort attach(std::unique_ptr<Port> port, bool listens) {
    const std::string name = network_address(port->name()) ? port->name() : os::real_path(port->name());
    const Words greeting{"attach", name, listens ? "listens" : "talks"};
    for (const os::Path& folder : likely_folders(port->name())) {
        os::Descriptor connection = os::connect_to(control_path(folder));
        const std::string pace = connection ? converse(connection, greeting, 30s) : "";
        if (!pace.empty())
            return {.port = std::make_unique<SimulatorPort>(std::move(port), std::move(connection), greeting),
                    .is_instant = pace == "instant",
                    .simulator = folder};
    }
    return {std::move(port)};
}

std::string firmware_behind(const os::Path& port) {
    for (const os::Path& folder : likely_folders(port))
        if (const os::Descriptor connection = os::connect_to(control_path(folder)))
            return converse(connection, {"firmware", "now"}, 30s);
    return {};
}

os::Descriptor announce_listener(const os::Path& folder) {
    os::Descriptor connection = os::connect_to(control_path(folder));
    if (connection)
        os::write_all(connection.handle(), encode_message({"listen", "peek"}));
    return connection;
}

} // namespace idisp::simulator
