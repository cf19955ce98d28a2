#pragma once

#include "idisp/protocols/intelligent/firmware.hpp"

namespace idisp::layout {

/// The numbers at the two ends of a bar or a slider.
struct Range {
    double min = 0;
    double max = 100;

    [[nodiscard]] double lowest() const { return std::min(min, max); }
    [[nodiscard]] double highest() const { return std::max(min, max); }
    /// A share is 0 at `min` and 1 at `max`.
    [[nodiscard]] double share_of(double value) const { return (value - min) / (max - min); }
    [[nodiscard]] double at_share(double share) const { return min + share * (max - min); }
};

/// Where a slider's knob can go.
struct SliderTrack {
    int left = 0;
    int length = 0;
    std::optional<int> reach = {}; ///< See `SliderScale`.

    bool operator==(const SliderTrack&) const = default;
};

/// How a slider's knob and its value go together on a firmware.
struct SliderScale {
    int left = 0;   ///< The knob's x at the left end.
    int length = 0; ///< How far it can move.
    /// For a slider that shows its value: how much of that way lies within its box, and so stands for all of its range.
    std::optional<int> reach = {};
    bool skewed = false;
    std::optional<Range> range = {};
    int steps = 100; ///< The range is cut into this many, and `scaled` gives the nearest.

    /// For a slider whose bitmap is drawn on `track`.
    static SliderScale of(Rect track, const intelligent::Firmware& firmware, std::optional<Range> range = {});
    /// With the same range and steps, on another track.
    [[nodiscard]] SliderScale moved_to(Rect track, const intelligent::Firmware& firmware) const;

    /// What the firmware reports with the knob at `x`.
    [[nodiscard]] int value_at(int x) const;
    /// What the firmware works out for the left end. From there its value rises by 100 along the travel, but it reports
    /// 100 for all that is below 0 or above 100.
    [[nodiscard]] int start() const;
    /// By how much its value rises from there to the end of its `reach`.
    [[nodiscard]] int span() const;
    [[nodiscard]] bool reports_100_at_left_end() const { return start() < 0 || is_dead(); }
    /// It reports 100 wherever it is touched.
    [[nodiscard]] bool is_dead() const { return start() >= 100; }

    /// The knob's place from 0 to 100, as far as a reported value tells it. The slider must not be dead.
    [[nodiscard]] int corrected(int reported) const;
    /// The nearest step in the range to a corrected value. No value without a range.
    [[nodiscard]] std::optional<double> scaled(int value) const;

    /// Where to touch it for a share of its travel.
    [[nodiscard]] int x_at_share(double share) const;
    /// Where to touch it, up to `last_x`, so that its corrected value is this one or comes nearest to it.
    [[nodiscard]] int x_for_value(int value, int last_x) const;
};

} // namespace idisp::layout
