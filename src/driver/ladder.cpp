#include "idisp/driver/places.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

#include <cstdlib>

namespace idisp::driver {

Ladder Ladder::of(const std::function<int(std::string_view)>& step_of, bool is_for_means) {
    constexpr int widest_exponent = 9;
    const std::int32_t limit = is_for_means ? largest_fixed / 100 : largest_fixed;
    Ladder ladder{.rungs = {}, .exponent = -widest_exponent};
    const auto step_at = [&](std::int32_t fixed) { return step_of(format_text("{}e{}", fixed, -ladder.exponent)); };
    // With the lowest exponent, the limits stand for numbers so far out that they give the first and the last step.
    const int first = step_at(-limit);
    const int last = step_at(limit);
    ladder.falls = last < first;

    // The highest exponent with which the limits still give those steps makes the rungs most exact.
    ladder.exponent = widest_exponent;
    while (step_at(-limit) != first || step_at(limit) != last)
        --ladder.exponent;

    // Each rung is found by bisection, starting from the one before.
    std::int32_t below = -limit;
    for (int steps = 1; steps <= std::abs(last - first); ++steps) {
        std::int32_t reached = limit;
        while (reached - below > 1) {
            const std::int32_t middle = below + (reached - below) / 2;
            if (std::abs(step_at(middle) - first) >= steps)
                reached = middle;
            else
                below = middle;
        }
        ladder.rungs.push_back(reached);
    }
    return ladder;
}

Bytes Ladder::packed() const {
    Bytes bytes;
    std::int64_t last_rung = 0;
    std::int64_t last_distance = 0;
    for (const std::int64_t rung : rungs) {
        const std::int64_t distance = rung - last_rung;
        const std::int64_t change = distance - last_distance;
        if (std::abs(change) <= INT8_MAX) {
            bytes.push_back(low_byte(128 + change));
        } else {
            bytes.push_back(0);
            append_number(bytes, static_cast<std::uint64_t>(distance), 4, ByteOrder::big);
        }
        last_rung = rung;
        last_distance = distance;
    }
    return bytes;
}

} // namespace idisp::driver
