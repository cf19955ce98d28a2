#pragma once

#include "idisp/base/lines.hpp"
#include "idisp/panel/text_queue.hpp"

namespace idisp::intelligent {

/// Tells a queue what the log on the Intelligent Display's PC port says of polls and redraws.
class LogReader {
public:
    explicit LogReader(panel::TextQueue& queue) : queue_(queue) {}

    /// Returns the screen if the display has drawn it for another reason than a touch, as after a reset.
    std::optional<std::int64_t> feed(ByteView bytes, Time now);

private:
    panel::TextQueue& queue_;
    LineSplitter lines_{256};
    std::optional<std::int64_t> touch_leads_to_;
};

} // namespace idisp::intelligent
