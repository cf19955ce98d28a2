#pragma once

#include "idisp/os/descriptor.hpp"

#include <functional>
#include <future>
#include <thread>

namespace idisp::os {

/// Work that can take seconds, for a loop that must not wait for it.
template <typename Result>
struct Background {
    std::future<Result> result;
    Descriptor ends = {}; ///< Becomes readable when the work has ended, so that a loop can wait for it.

    /// Nothing waits for the thread, so `work` must own all that it uses.
    static Background in_a_thread(std::function<Result()> work) {
        Pipe pipe = make_pipe();
        std::packaged_task<Result()> task(std::move(work));
        Background started{.result = task.get_future(), .ends = std::move(pipe.reader)};
        std::thread([task = std::move(task), closes_at_the_end = std::move(pipe.writer)]() mutable {
            task();
        }).detach();
        return started;
    }

    [[nodiscard]] bool has_ended() const { return result.wait_for(0s) != std::future_status::timeout; }
};

} // namespace idisp::os
