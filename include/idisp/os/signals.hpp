#pragma once

#include "idisp/os/descriptor.hpp"

namespace idisp::os {

/// While one of these lives, SIGINT, SIGTERM and SIGHUP only ask the program to stop, so that it can tidy up.
/// A second SIGINT ends it at once. Guards may nest, in any thread.
class InterruptGuard {
public:
    InterruptGuard();
    InterruptGuard(const InterruptGuard&) = delete;
    InterruptGuard& operator=(const InterruptGuard&) = delete;
    ~InterruptGuard();
};

/// Names the process group that a second SIGINT kills too, or 0 for none. The terminal's Ctrl-C does not reach a child
/// that has a group of its own.
void kill_group_at_second_interrupt(int group);

/// The number of the signal that asked the program to stop, or 0.
int stop_signal();

inline bool stop_requested() {
    return stop_signal() != 0;
}

void throw_if_stopped();

/// Becomes readable when a guard catches a signal or a child process ends, so that no wait misses one.
Handle signal_handle();
void clear_signal_handle();
/// Ends early at a signal.
void sleep_unless_signalled(Duration time);

} // namespace idisp::os
