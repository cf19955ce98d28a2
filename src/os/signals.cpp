#include "idisp/os/signals.hpp"

#include "idisp/base/error.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <mutex>

namespace idisp::os {
namespace {

constexpr std::array<int, 4> caught{SIGINT, SIGTERM, SIGHUP, SIGCHLD};

// A signal handler can reach nothing but globals.
std::atomic<int> received{0};
std::atomic<bool> interrupted_before{false};
std::atomic<int> wake_number{-1};
std::atomic<int> group_to_kill{0};

struct Guards {
    std::mutex mutex;
    int living = 0;
    std::array<struct sigaction, caught.size()> previous{};
};

const Pipe& wake_pipe() {
    static const Pipe pipe = make_pipe();
    return pipe;
}

Guards& guards() {
    static Guards state;
    return state;
}

void on_signal(int number) {
    const int saved = errno;
    if (number == SIGINT && interrupted_before.exchange(true)) {
        if (const int group = group_to_kill; group != 0)
            ::kill(-group, SIGKILL);
        ::_exit(128 + number);
    }
    if (int none = 0; number != SIGCHLD)
        received.compare_exchange_strong(none, number);
    [[maybe_unused]] const ssize_t written = ::write(wake_number, "!", 1);
    errno = saved;
}

} // namespace

InterruptGuard::InterruptGuard() {
    Guards& state = guards();
    const std::lock_guard lock(state.mutex);
    if (state.living++ > 0)
        return;
    make_nonblocking(wake_pipe().reader.handle());
    make_nonblocking(wake_pipe().writer.handle());
    wake_number = wake_pipe().writer.number();
    struct sigaction action {};
    action.sa_handler = on_signal;
    for (std::size_t i = 0; i < caught.size(); ++i) {
        ::sigaction(caught[i], &action, &state.previous[i]);
        if (caught[i] == SIGHUP && state.previous[i].sa_handler == SIG_IGN) // under nohup
            ::sigaction(SIGHUP, &state.previous[i], nullptr);
    }
}

InterruptGuard::~InterruptGuard() {
    Guards& state = guards();
    const std::lock_guard lock(state.mutex);
    if (--state.living == 0)
        for (std::size_t i = 0; i < caught.size(); ++i)
            ::sigaction(caught[i], &state.previous[i], nullptr);
}

void kill_group_at_second_interrupt(int group) {
    group_to_kill = group;
}

int stop_signal() {
    return received;
}

void throw_if_stopped() {
    if (stop_requested())
        throw interrupted();
}

Handle signal_handle() {
    return wake_pipe().reader.handle();
}

void clear_signal_handle() {
    read_some(signal_handle(), 256);
}

void sleep_unless_signalled(Duration time) {
    if (wait_for(signal_handle(), Interest::readable, now() + time))
        clear_signal_handle();
}

} // namespace idisp::os
