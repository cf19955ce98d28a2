#pragma once

#include "idisp/os/outbox.hpp"
#include "idisp/os/process.hpp"

namespace idisp::run {

/// A long-lived program that reads lines and prints lines. It cannot make this process wait or run out of memory.
/// It is stopped, with all that it has started, when this is destroyed.
class Program {
public:
    explicit Program(const Words& command);
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program();

    /// False if the line is dropped, because too many are unread.
    bool tell(const std::string& line);
    /// Writes as much of the told lines as the program's input has room for.
    void write_some() { unread_.write_some(); }
    void watch_input(os::Waiter& waiter) const { unread_.watch(waiter); }

    /// What it has printed.
    Bytes read_some();
    void watch_output(os::Waiter& waiter) const { waiter.watch(output_.reader.handle()); }
    /// Has a value once it has ended and its last output has been returned.
    [[nodiscard]] std::optional<int> status() const { return status_; }

private:
    os::Pipe input_ = os::make_pipe();
    os::Pipe output_ = os::make_pipe();
    os::Process process_;
    os::Outbox unread_;
    std::optional<int> status_;
};

} // namespace idisp::run
