#pragma once

#include "idisp/os/process.hpp"
#include "idisp/panel/event.hpp"

#include <deque>
#include <memory>

namespace idisp::run {

/// Runs a shell command for each event, one at a time and in order, without holding up the caller. The event
/// reaches it in environment variables only.
class EventRunner {
public:
    EventRunner(std::string command, os::Handle output, std::function<void(const std::string&)> warn)
        : command_(std::move(command)), output_(output), warn_(std::move(warn)) {}

    /// If the command cannot keep up, the oldest events are dropped.
    void submit(panel::Event event);
    /// Drops the waiting events whose value this one replaces: those of the same slider or number.
    void drop_outdated_by(const panel::Event& event);

    /// True if a command has just ended. Call it when a child process may have.
    bool reap();
    void start_next();
    [[nodiscard]] bool idle() const { return !running_ && waiting_.empty(); }

private:
    std::string command_;
    os::Handle output_;
    std::function<void(const std::string&)> warn_;
    std::deque<panel::Event> waiting_;
    std::unique_ptr<os::Process> running_;
    bool has_warned_ = false; ///< Of dropped events, since the queue was last empty.
};

} // namespace idisp::run
