#pragma once

#include "idisp/base/time.hpp"

#include <map>
#include <string>

namespace idisp::panel {

/// What a running command remembers for an object that the display cannot keep track of itself.
struct Kept {
    std::string text;             ///< A toggle's state, a keypad's entry or a chart's points.
    bool follows_touches = false; ///< Every listener has to know it, to make sense of the next touch.
    /// The values that make up a chart's newest point.
    Time since = {};
    double sum = 0;
    int count = 0;
};

/// By the object's name.
using Memory = std::map<std::string, Kept>;

} // namespace idisp::panel
