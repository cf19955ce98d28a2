#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <functional>

/// A panel is a display's targets and their state. Values and touches go in, and messages and finished events come
/// out. Nothing here does I/O, reads a clock or knows a protocol.
namespace idisp::panel {

/// A text for a target: one line from a script.
struct Value {
    std::string target;
    std::string text;
    bool operator==(const Value&) const = default;
};

/// Where a target's values come from, and how they are queued.
struct Feed {
    Words sources = {}; ///< These two have one for all rows, or one for each.
    Words fields = {};
    Duration stale{}; ///< Never, if it is zero.
    bool is_urgent = false;
};

/// Hears of a text that is shown otherwise than it was given. The topic is the same for warnings of one kind.
using TextWarning = std::function<void(const std::string& topic, const std::string& message)>;
inline void ignore_warning(const std::string& /*topic*/, const std::string& /*message*/) {}
/// Passes on the first warning of each kind.
TextWarning once_for_each_topic(std::function<void(const std::string&)> warn);

} // namespace idisp::panel
