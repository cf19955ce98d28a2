#pragma once

#include "idisp/base/time.hpp"

#include <algorithm>

namespace idisp {

/// Lets a burst through, and then one in each interval. After a quiet time, there is room for a burst again.
class RateLimit {
public:
    /// A burst is the first one and `further` more.
    RateLimit(int further, Duration interval) : head_start_(further * interval), interval_(interval) {}

    /// Counts one, unless that is too many.
    bool take(Time now) {
        if (fades_at_ > now + head_start_)
            return false;
        fades_at_ = std::max(fades_at_, now) + interval_;
        return true;
    }

private:
    Duration head_start_;
    Duration interval_;
    Time fades_at_; ///< From then on, none of those so far counts.
};

} // namespace idisp
