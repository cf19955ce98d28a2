#pragma once

#include "idisp/panel/event.hpp"

namespace idisp::panel {

/// Events as lines of the same form as texts: `NAME`, or `NAME VALUE`.
class EventLines {
public:
    /// Without a line end. A key may report its press, its release or both, so a release after a press has no line.
    std::optional<std::string> line_for(const Event& event);

private:
    std::string last_press_; ///< The name of the key that was pressed last. Empty after a release.
};

} // namespace idisp::panel
