#pragma once

#include "idisp/os/descriptor.hpp"

namespace idisp::os {

/// Writes to a reader who may be slow or stopped, and never waits for it. The handle need not be non-blocking, so it
/// may be one that other processes share, such as standard output.
class Outbox {
public:
    Outbox(Handle handle, std::size_t most_unread) : handle_(handle), most_unread_(most_unread) {}

    /// False if too much is unread, so that the text is dropped.
    bool add(std::string_view text);
    /// Writes what the reader has room for. On an error it drops all, and returns false; see `last_error`.
    bool write_some();
    void watch(Waiter& waiter) const;
    [[nodiscard]] bool is_empty() const { return unwritten_.empty(); }

private:
    Handle handle_;
    std::size_t most_unread_;
    std::string unwritten_;
};

} // namespace idisp::os
