#include "idisp/os/outbox.hpp"

#include <climits>

namespace idisp::os {

bool Outbox::add(std::string_view text) {
    if (unwritten_.size() >= most_unread_)
        return false;
    unwritten_ += text;
    return true;
}

bool Outbox::write_some() {
    while (!is_empty() && wait_for(handle_, Interest::writable, {})) {
        // A pipe that is writable takes this much without blocking.
        const std::string_view part = std::string_view(unwritten_).substr(0, PIPE_BUF);
        const std::optional<std::size_t> count = os::write_some(handle_, as_bytes(part));
        if (!count) {
            unwritten_.clear();
            return false;
        }
        if (*count == 0)
            break;
        unwritten_.erase(0, *count);
    }
    return true;
}

void Outbox::watch(Waiter& waiter) const {
    if (!is_empty())
        waiter.watch(handle_, Interest::writable);
}

} // namespace idisp::os
