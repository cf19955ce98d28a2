#pragma once

#include <cstddef>
#include <functional>

namespace idisp::os {

std::size_t processor_count();

/// Runs `job` for each index below `count` on up to `threads` threads. After a job throws no more are started,
/// and the exception with the lowest index is rethrown.
void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& job);

} // namespace idisp::os
