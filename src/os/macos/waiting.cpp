// macOS's poll does not work on devices. Linux does not use select, which is limited to the first 1024 handles, and
// cannot wait for one to be closed.
#include "idisp/base/error.hpp"
#include "idisp/os/descriptor.hpp"

#include <poll.h>
#include <sys/select.h>

#include <algorithm>

namespace idisp::os {
namespace {

constexpr Duration between_looks_for_closing = 500ms;
/// select refuses a wait of years.
constexpr Duration longest_select = 24h;

/// Works for pipes and sockets. A device that has gone is noticed when it is read.
bool is_closed(Handle handle) {
    pollfd entry{.fd = number_of(handle), .events = POLLOUT, .revents = 0};
    return ::poll(&entry, 1, 0) > 0 && (entry.revents & (POLLHUP | POLLERR)) != 0;
}

/// No value if a signal came.
std::optional<std::vector<Handle>> select_from(const std::vector<std::pair<Handle, Interest>>& watched, Duration time) {
    fd_set readers{};
    fd_set writers{};
    const auto set_for = [&](Interest interest) { return interest == Interest::readable ? &readers : &writers; };
    std::vector<Handle> ready;
    int count = 0;
    for (const auto& [handle, interest] : watched) {
        if (number_of(handle) >= FD_SETSIZE)
            throw bad_input("too many files are open", "start idisp with fewer open files");
        count = std::max(count, number_of(handle) + 1);
        if (interest != Interest::closed)
            FD_SET(number_of(handle), set_for(interest));
        else if (is_closed(handle))
            ready.push_back(handle);
        else
            time = std::min(time, between_looks_for_closing);
    }
    if (!ready.empty())
        time = 0s;
    const timespec limit{static_cast<std::time_t>(time / 1s), static_cast<long>((time % 1s).count())};
    if (::pselect(count, &readers, &writers, nullptr, &limit, nullptr) < 0)
        return std::nullopt;
    for (const auto& [handle, interest] : watched)
        if (interest != Interest::closed && FD_ISSET(number_of(handle), set_for(interest)))
            ready.push_back(handle);
    return ready;
}

} // namespace

bool Waiter::wait(Time deadline) {
    deadline = std::min(deadline, wake_at_);
    ready_.clear();
    do {
        auto ready = select_from(watched_, std::min(time_until(deadline), longest_select));
        if (!ready)
            return false;
        ready_ = std::move(*ready);
    } while (ready_.empty() && now() < deadline);
    return !ready_.empty();
}

} // namespace idisp::os
