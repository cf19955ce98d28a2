#pragma once

#include "idisp/os/process.hpp"

#include <functional>

namespace idisp::run {

/// A long-lived program that reads lines and prints lines. Whatever it does, it cannot block or swell this process.
/// It is stopped, with all that it has started, when this is destroyed.
class Program {
public:
    Program(const Words& command, std::function<void(const std::string&)> warn);
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program();

    /// The line is dropped if too many are unread.
    void tell(const std::string& line);
    void watch(os::Waiter& waiter) const;
    /// Passes on what it has room for, and returns what it has printed.
    Bytes exchange();
    /// Has a value once it has ended and its last output has been returned.
    [[nodiscard]] std::optional<int> status() const { return status_; }

private:
    void write_unread();

    std::function<void(const std::string&)> warn_;
    os::Pipe input_ = os::make_pipe();
    os::Pipe output_ = os::make_pipe();
    os::Process process_;
    std::string unread_;
    bool is_dropping_ = false;
    std::optional<int> status_;
};

} // namespace idisp::run
