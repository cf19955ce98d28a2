#pragma once

#include "idisp/base/time.hpp"

#include <algorithm>

namespace idisp {

/// Lets a burst through, and then one in each interval. After a quiet time, there is room for a burst again.
class RateLimit {
public:
    /// A burst lets 1 + `further` through at once.
    RateLimit(int further, Duration interval) : head_start_(further * interval), interval_(interval) {}

    /// Whether one more may pass now. If so, it is counted.
    bool take(Time now) {
        if (paid_off_at_ > now + head_start_)
            return false;
        paid_off_at_ = std::max(paid_off_at_, now) + interval_;
        return true;
    }

private:
    Duration head_start_;
    Duration interval_;
    Time paid_off_at_; ///< Each one that passes costs an interval. This is when all of those have gone by.
};

} // namespace idisp
