#pragma once

#include "idisp/simulator/cable.hpp"
#include "idisp/simulator/control.hpp"

#include <functional>
#include <list>
#include <map>

namespace idisp::simulator {

/// Serves a simulated display on ptys or TCP, in real time.
class Server {
public:
    /// The links `pc` and `ext` and the control socket go in `folder`, or in a temporary one. With `tcp_port`, the
    /// ports are that one and the next in place of the links; with 0, any that are free.
    Server(sim::Device& device, const std::optional<os::Path>& folder, std::optional<std::uint16_t> tcp_port);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server();

    /// NAME=value for the programs that are to use it.
    [[nodiscard]] Words variables() const;
    [[nodiscard]] os::Path pc_port() const { return cables_.front().jack().name(); }

    /// Waits for something to do, and does it. A signal also ends the wait, and so do the caller's handles and
    /// deadline. Returns false if only that deadline has come, and nothing has happened.
    bool step(os::Waiter also, Time deadline);
    /// Is called with all that the device sends.
    std::function<void(sim::Channel, ByteView)> on_output = [](sim::Channel, ByteView) {};

    /// Whether some program is reading one of the ports.
    bool has_listener();

    /// Lets the device work through all that it has received, without waiting for the time to pass.
    void finish();

private:
    /// A command that is connected to the control socket.
    struct Caller {
        os::Descriptor connection;
        Bytes buffer = {};
        std::optional<Words> request = {};
        bool has_begun = false; ///< The ports' input has been taken for the request, which is not answered yet.
        bool listens = false;
        bool has_set_baud = false;
    };

    /// Removes the folder if it is a temporary one. It is destroyed after the members that have files in it.
    struct Folder {
        os::Path path;
        bool temporary = false;
        explicit Folder(const std::optional<os::Path>& given);
        Folder(const Folder&) = delete;
        Folder& operator=(const Folder&) = delete;
        ~Folder();
    };

    bool wait(os::Waiter waiter, Time deadline);
    void read_callers(const os::Waiter& waiter);
    void give_output();
    void serve(Caller& caller);
    std::string answer(Caller& caller, const Words& request);
    std::string attach(Caller& caller, const std::string& port, bool listens);
    [[nodiscard]] bool holding_input() const;

    sim::Device& device_;
    Folder folder_;
    os::Descriptor listener_;
    std::list<Cable> cables_;
    std::list<Caller> callers_;
    std::map<int, Time> readers_; ///< Other programs that have a port open, and when each was first seen.
    Time next_search_;
};

} // namespace idisp::simulator
