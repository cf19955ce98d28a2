#include "idisp/os/descriptor.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/inheritance.hpp"
#include "idisp/os/signals.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

namespace idisp::os {
namespace {

bool try_again() {
    return errno == EAGAIN || errno == EINTR;
}

} // namespace

Descriptor::~Descriptor() {
    if (*this)
        ::close(number());
}

Pipe make_pipe() {
    std::array<int, 2> ends{};
    const auto lock = lock_inheritance();
    if (::pipe(ends.data()) != 0)
        throw bad_input("cannot make a pipe: " + last_error(), "close other programs, or raise `ulimit -n`");
    return {keep_from_children(ends[0]), keep_from_children(ends[1])};
}

void make_nonblocking(Handle handle) {
    ::fcntl(number_of(handle), F_SETFL, ::fcntl(number_of(handle), F_GETFL) | O_NONBLOCK);
}

std::optional<Bytes> read_some(Handle handle, std::size_t most) {
    Bytes bytes(most);
    const ssize_t count = ::read(number_of(handle), bytes.data(), bytes.size());
    if (count == 0 || (count < 0 && !try_again()))
        return std::nullopt;
    bytes.resize(count > 0 ? static_cast<std::size_t>(count) : 0);
    return bytes;
}

std::optional<std::size_t> write_some(Handle handle, ByteView bytes) {
    const ssize_t count = ::write(number_of(handle), bytes.data(), bytes.size());
    if (count < 0 && !try_again())
        return std::nullopt;
    return count > 0 ? static_cast<std::size_t>(count) : 0;
}

bool write_all(Handle handle, ByteView bytes) {
    while (!bytes.empty()) {
        const auto count = write_some(handle, bytes);
        if (!count)
            return false;
        if (*count == 0 && stop_requested()) // a reader that has stopped reading must not make us deaf to signals
            return false;
        if (*count == 0)
            wait_for(handle, Interest::writable, never);
        bytes = bytes.subspan(*count);
    }
    return true;
}

void Waiter::watch(Handle handle, Interest interest) {
    if (handle != Handle::none)
        watched_.emplace_back(handle, interest);
}

bool Waiter::ready(Handle handle) const {
    return std::find(ready_.begin(), ready_.end(), handle) != ready_.end();
}

bool wait_for(Handle handle, Interest interest, Time deadline) {
    Waiter waiter;
    waiter.watch(handle, interest);
    waiter.wait(deadline);
    return waiter.ready(handle);
}

Time now() {
    return std::chrono::steady_clock::now();
}

Duration time_until(Time deadline) {
    const Time start = now();
    return deadline > start ? deadline - start : 0s;
}

bool is_terminal(Handle handle) {
    return ::isatty(number_of(handle)) != 0;
}

std::optional<std::size_t> terminal_width(Handle handle) {
    winsize size{};
    if (::ioctl(number_of(handle), TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
        return std::nullopt;
    return size.ws_col;
}

bool is_regular_file(Handle handle) {
    struct stat status {};
    return ::fstat(number_of(handle), &status) == 0 && S_ISREG(status.st_mode);
}

bool may_read(Handle handle) {
    const pid_t foreground = ::tcgetpgrp(number_of(handle));
    return foreground <= 0 || foreground == ::getpgrp();
}

std::string last_error() {
    return lower_case(std::generic_category().message(errno));
}

void prepare_process() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    for (int number = 0; number <= 2; ++number)
        if (::fcntl(number, F_GETFD) < 0)
            ::open("/dev/null", O_RDWR);
}

std::optional<std::string> variable(const char* name) {
    const char* value = std::getenv(name);
    if (value == nullptr || *value == '\0')
        return std::nullopt;
    return value;
}

} // namespace idisp::os
