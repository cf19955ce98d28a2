#include "idisp/os/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <thread>
#include <vector>

namespace idisp::os {

std::size_t processor_count() {
    return std::max(1U, std::thread::hardware_concurrency());
}

void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& job) {
    std::vector<std::exception_ptr> failures(count);
    std::atomic<std::size_t> next{0};
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                job(index);
            } catch (...) {
                failures[index] = std::current_exception();
                next = count;
            }
        }
    };
    {
        std::vector<std::future<void>> others; // which are waited for when they go
        for (std::size_t i = 1; i < std::min(count, threads); ++i)
            others.push_back(std::async(std::launch::async, work));
        work();
    }
    for (const std::exception_ptr& failure : failures)
        if (failure)
            std::rethrow_exception(failure);
}

} // namespace idisp::os
