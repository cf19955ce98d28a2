#pragma once

#include "idisp/base/time.hpp"
#include "idisp/panel/event.hpp"

#include <map>

namespace idisp::panel {

/// Events as lines of the same form as texts: `NAME`, or `NAME VALUE`.
class EventLines {
public:
    /// Without a line end. A key may report its press, its release or both, so a release after a press has no line.
    std::optional<std::string> line_for(const Event& event);

private:
    std::string last_press_; ///< The name of the key that was pressed last. Empty after a release.
};

/// A touch screen reports one touch several times. This tells the first report from its repeats.
class Debouncer {
public:
    explicit Debouncer(Duration window) : window_(window) {}

    /// False if the object's last event that counted was the same, and less than the window ago. A new value, such
    /// as a slider's, is no repeat.
    bool counts(const Event& event, Time now);

private:
    struct Counted {
        Event event;
        Time at;
    };

    Duration window_;
    std::map<std::string, Counted> last_; ///< By `object_key_of` the event.
};

} // namespace idisp::panel
