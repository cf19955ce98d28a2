#pragma once

#include <chrono>

namespace idisp {

using Duration = std::chrono::nanoseconds;

/// A moment on a monotonic clock, real or virtual.
using Time = std::chrono::time_point<std::chrono::steady_clock, Duration>;

constexpr Time never = Time::max();

using namespace std::chrono_literals;

inline double to_seconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

inline Duration from_seconds(double seconds) {
    return std::chrono::duration_cast<Duration>(std::chrono::duration<double>(seconds));
}

/// The time that `count` things of `each` take.
inline Duration times(Duration each, std::size_t count) {
    return each * static_cast<Duration::rep>(count);
}

} // namespace idisp
