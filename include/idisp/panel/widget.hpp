#pragma once

#include "idisp/panel/value.hpp"

namespace idisp::panel {

/// What a panel remembers for a widget.
struct Kept {
    std::string text; ///< A toggle's state, a keypad's entry or a chart's points.
    /// The values that make up a chart's newest point.
    Time since = {};
    double sum = 0;
    int count = 0;
};

/// What comes of a touch on one of a widget's keys.
struct Press {
    std::string shown;
    std::optional<std::string> reported = {}; ///< The value of the event, if there is one.
};

/// An object that needs more than its last value, and that the display cannot keep track of itself: a toggle, a keypad
/// or a chart. The defaults are those of an object that needs nothing.
class Widget {
public:
    virtual ~Widget() = default;

    /// Notes a new value, and returns the text that shows all that is now known. Throws if it cannot be shown.
    [[nodiscard]] virtual std::string remember(const Value& value, Kept& /*kept*/, Time /*now*/,
                                               const TextWarning& /*warn*/) const {
        return value.text;
    }
    /// Whether a value adds to the earlier ones, and does not replace them.
    [[nodiscard]] virtual bool adds_up() const { return false; }
    [[nodiscard]] virtual Press press(const std::string& /*key*/, Kept& /*kept*/) const { return {}; }
};

} // namespace idisp::panel
