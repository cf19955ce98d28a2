#pragma once

#include "idisp/live/family.hpp"

#include <deque>
#include <map>

namespace idisp::live {

/// Texts waiting for a display that takes one now and then. Only the newest for each target is kept, and
/// targets take turns, so a fast writer causes neither lag nor overflow and starves nobody.
class TextQueue {
public:
    TextQueue(const Family& family, Duration interval) : family_(family), interval_(interval) {}

    /// Throws if the text cannot be sent.
    void submit(SetText text);

    /// Queues the last text of each target that may be on `screen`, as a redraw has wiped them. Without a
    /// screen, all of them.
    void repeat(std::optional<std::int64_t> screen);

    /// When the next text may go, or `never` if none waits.
    [[nodiscard]] Time due() const { return waiting_.empty() ? never : free_at_; }

    /// When the display will have taken the last one.
    [[nodiscard]] Time free_at() const { return free_at_; }

    /// The next text, if one is due.
    std::optional<SetText> take(Time now);

private:
    struct Entry {
        SetText text;
        bool waiting = false;
    };

    void enqueue(std::uint32_t key, Entry& entry);

    const Family& family_;
    Duration interval_;
    std::map<std::uint32_t, Entry> latest_;
    std::deque<std::uint32_t> waiting_;
    Time free_at_;
};

/// Splits a `TARGET TEXT` line at its first space or tab.
SetText parse_text_line(std::string_view line);

} // namespace idisp::live
