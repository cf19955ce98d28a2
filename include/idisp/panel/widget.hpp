#pragma once

#include "idisp/panel/value.hpp"

namespace idisp::panel {

/// What is in `Kept::text`: a toggle's state, a chart's points, or a keypad's entry.
enum class Keeps : std::uint8_t { nothing, state, points, entry };

/// What a panel remembers for a widget.
struct Kept {
    std::string text;
    /// A chart's newest point is the mean of `count` values that have come since this time.
    Time since = {};
    double sum = 0;
    int count = 0;
};

/// What comes of a touch on one of a widget's keys.
struct Press {
    std::string shown;
    std::optional<std::string> reported = {}; ///< The value of the event, if there is one.
    bool is_secret = false;
};

/// An object that needs more than its last value, and that the display cannot keep track of itself: a toggle, a keypad
/// or a chart. The defaults are those of an object that needs nothing.
class Widget {
public:
    virtual ~Widget() = default;

    [[nodiscard]] virtual Keeps keeps() const { return Keeps::nothing; }
    /// Notes a new value, and returns the text that shows all that is now known. Throws if it cannot be shown.
    [[nodiscard]] virtual std::string remember(const Value& value, Kept& /*kept*/, Time /*now*/) const {
        return value.text;
    }
    [[nodiscard]] virtual Press press(const std::string& /*key*/, Kept& /*kept*/) const { return {}; }
};

/// How values become the points of a chart or a graph.
struct Series {
    std::size_t most_points = 0;
    Duration every{}; ///< A point is the mean of the values in this time. If it is zero, each value is a point.

    /// Adds a point or a gap or, if the text is a list, replaces all. `number` reads the text, or throws.
    void add(std::string_view text, const std::function<double()>& number, Kept& kept, Time now) const;
};

} // namespace idisp::panel
