#pragma once

#include "idisp/base/types.hpp"

#include <functional>

namespace idisp::driver {

/// The engine's LARGEST_FIXED. It clamps a number to plus or minus this before it compares it.
constexpr std::int32_t largest_fixed = 1'000'000'000;

/// The numbers at which a bar's level or a threshold's look changes. A driver only counts the rungs below a value, so
/// it needs no rule of its own, and rounds exactly as a PC does.
struct Ladder {
    std::vector<std::int32_t> rungs; ///< Rising. Each is the lowest number of its step, times a power of ten.
    int exponent = 0;                ///< Of that power of ten.
    bool falls = false;              ///< The higher the number, the lower the step.

    /// `step_of` takes a number as a text. It must only rise, or only fall. With `is_for_means`, the exponent is
    /// lower, so that a number far beyond the rungs is not clamped before it goes into a mean.
    static Ladder of(const std::function<int(std::string_view)>& step_of, bool is_for_means = false);

    /// As the engine's `struct ladder` describes them.
    [[nodiscard]] Bytes packed() const;
};

} // namespace idisp::driver
