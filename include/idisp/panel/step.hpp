#pragma once

#include "idisp/panel/feed.hpp"

namespace idisp::panel {

/// The numbers that a user may give a target, as the display shows them.
struct Limits {
    std::optional<double> lowest = {};
    std::optional<double> highest = {};

    [[nodiscard]] bool contain(double number) const { return clamped(number) == number; }
    [[nodiscard]] double clamped(double number) const;
};

/// From "min" and "max".
Limits read_limits(const Fields& fields);

/// What a press on a plus or a minus button does to a value. Its numbers are in the value's own unit, before any scale.
struct Step {
    double by = 1;
    Limits limits = {};

    /// For numbers as the display shows them, which is after the scale.
    static Step as_shown(double by, Limits limits, Scale scale);
    /// No value if the text is no number, or can go no further that way.
    [[nodiscard]] std::optional<std::string> after(std::string_view text) const;
};

/// "adjust" and "by".
Keys adjust_keys();
/// "by", after reporting what is wrong with it.
double read_step_size(const Fields& fields);

} // namespace idisp::panel
