#include "idisp/panel/debouncer.hpp"

namespace idisp::panel {

bool Debouncer::counts(const Event& event, Time now) {
    std::erase_if(last_, [&](const auto& entry) { return now - entry.second.at >= window_; });
    const std::string object = object_key_of(event);
    if (const auto last = last_.find(object); last != last_.end() && last->second.event == event)
        return false;
    last_[object] = {event, now};
    return true;
}

} // namespace idisp::panel
