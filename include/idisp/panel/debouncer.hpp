#pragma once

#include "idisp/base/time.hpp"
#include "idisp/panel/event.hpp"

#include <map>

namespace idisp::panel {

/// Counts the repeats of an object's event once, as a touch screen reports one touch several times.
class Debouncer {
public:
    explicit Debouncer(Duration window) : window_(window) {}

    /// False if the object's last event that counted was the same, and less than the window ago. A new value, such
    /// as a slider's, is no repeat.
    bool counts(const Event& event, Time now);

private:
    Duration window_;
    std::map<std::string, std::pair<Event, Time>> last_;
};

} // namespace idisp::panel
