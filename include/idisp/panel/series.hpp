#pragma once

#include "idisp/panel/widget.hpp"

namespace idisp::panel {

/// How values become the points of a chart or a graph.
struct Series {
    std::size_t most_points = 0;
    Duration every{}; ///< A point is the mean of the values in this time. If it is zero, each value is a point.

    /// Adds a point or a gap or, if the text is a list, replaces all. `number` reads the text, or throws.
    void add(std::string_view text, const std::function<double()>& number, Kept& kept, Time now) const;
};

} // namespace idisp::panel
