#include "idisp/os/descriptor.hpp"

#include <poll.h>

#include <array>

namespace idisp::os {

bool Waiter::wait(Time deadline) {
    deadline = std::min(deadline, wake_at_);
    constexpr std::array<short, 3> events{POLLIN, POLLOUT, 0};
    std::vector<pollfd> entries;
    entries.reserve(watched_.size());
    for (const auto& [handle, interest] : watched_)
        entries.push_back({number_of(handle), events.at(number_of(interest)), 0});
    const Duration left = time_until(deadline);
    const timespec limit{static_cast<std::time_t>(left / 1s), static_cast<long>((left % 1s).count())};
    ready_.clear();
    if (::ppoll(entries.data(), entries.size(), deadline == never ? nullptr : &limit, nullptr) <= 0)
        return false;
    for (const pollfd& entry : entries)
        if (entry.revents != 0)
            ready_.push_back(static_cast<Handle>(entry.fd));
    return true;
}

} // namespace idisp::os
