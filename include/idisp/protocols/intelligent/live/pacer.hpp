#pragma once

#include "idisp/base/time.hpp"

#include <deque>
#include <optional>

namespace idisp::intelligent {

struct Pacing {
    Duration interval{};     ///< The time between two messages while the display's log is not heard.
    bool follows_log = true; ///< If false, the interval is used even while the log is heard.
};

/// Decides when a display can take the next message.
///
/// The display reads one message at each poll of its PC port, just after it has logged that poll, and one halfway
/// between two polls. These moments are called slots. Each poll in the log is followed by two slots, however slow the
/// board is and whatever held it up. A message is sent only just before its slot. That keeps the slot free for as long
/// as possible for an answer, which is a text that is urgent or that a touch has caused. Without the log, messages go
/// at an interval.
class Pacer {
public:
    explicit Pacer(Pacing pacing) : pacing_(pacing) {}

    void hear_poll(Time now);
    /// The display takes no messages for a while, as it handles a touch.
    void hear_touch(Duration busy, Time now);
    /// The display has started its count of polls afresh.
    void forget_polls();
    void note_message(Time now);

    [[nodiscard]] Time due(bool is_answer, Time now) const;
    /// When the display will have taken the last message.
    [[nodiscard]] Time free_at() const { return free_at_; }
    /// When the log counts as stopped, unless another poll is heard.
    [[nodiscard]] Time log_ends() const { return log_ends_; }

private:
    [[nodiscard]] Time due_by_interval(bool is_answer) const;
    [[nodiscard]] Time due_by_log(bool is_answer, Time now) const;
    [[nodiscard]] Duration slot_time() const;
    [[nodiscard]] Time first_slot_closes() const;
    void learn_slot_time(Duration between_polls);

    Pacing pacing_;
    Time free_at_;
    Time busy_until_;
    std::optional<Time> last_message_;

    std::optional<Time> last_poll_;
    std::deque<Duration> measurements_; ///< Of the slot time, between polls that no touch has delayed.
    std::optional<Duration> slot_time_;
    bool polls_are_close_ = false;
    Time log_ends_;
    int slots_used_ = 0; ///< Since the last poll.
    Time first_slot_used_at_;
};

} // namespace idisp::intelligent
