#pragma once

#include "idisp/base/words.hpp"
#include "idisp/live/family.hpp"

#include <map>
#include <set>

namespace idisp::live {

struct Pacing {
    Duration interval{}; ///< Between two messages.
    Duration refresh{};  ///< After which an unchanged text is sent again. Never, if it is zero.
};

/// Decides what to send to a display that takes one message now and then. Only the newest text for each place is kept,
/// so a fast writer causes neither lag nor overflow. Changed texts go first, in turn. The others are repeated, so that
/// they come back after a reboot that the sender cannot see.
class TextQueue {
public:
    /// `warn` hears one warning of each kind.
    TextQueue(
        const Family& family, Pacing pacing, std::function<void(const std::string&)> warn = [](const std::string&) {})
        : family_(family), pacing_(pacing), warn_(std::move(warn)) {}

    /// Throws if the text cannot be sent.
    void submit(SetText request);
    /// Follows the display: it takes no texts while it handles a touch, and a new screen starts without any.
    void hear(const Event& event, Time now);
    /// Queues again every text that may be on this screen. Without a screen, all of them.
    void restore(std::optional<std::int64_t> screen);
    void stop_repeating() { pacing_.refresh = 0s; }

    [[nodiscard]] bool has_changes() const { return !lane(true, true).empty() || !lane(true, false).empty(); }
    /// When the next message should go, or `never`.
    [[nodiscard]] Time due() const;
    /// When the display will have taken the last one.
    [[nodiscard]] Time free_at() const { return free_at_; }
    /// The texts for the next message. None, unless one is due.
    std::vector<Text> take(Time now);

private:
    struct Entry {
        Text text;
        std::optional<Text> sent = {};
        Time sent_at = {};
        bool wiped = false;   ///< What was sent is no longer on the screen.
        bool changed = false; ///< With `reach`, this says which lane it is in.
        Reach reach = Reach::shown;
        std::uint64_t turn = 0;
    };
    /// Places by their turn.
    using Lane = std::map<std::uint64_t, Place>;

    [[nodiscard]] const Lane& lane(bool changed, bool visible) const {
        return lanes_.at((changed ? 2 : 0) + (visible ? 1 : 0));
    }
    void move(Entry& entry, bool changed, bool keep_turn = false);
    [[nodiscard]] Time ready_at(const Entry& entry) const;
    Place choose(Time now);
    [[nodiscard]] std::vector<Text> message_with(Place place, Time now) const;

    const Family& family_;
    Pacing pacing_;
    std::function<void(const std::string&)> warn_;
    std::set<std::string> warned_;
    std::map<Place, Entry> entries_;
    std::array<Lane, 4> lanes_;
    std::uint64_t turns_ = 0;
    int changes_in_a_row_ = 0;
    std::optional<std::int64_t> screen_;
    Time free_at_;
    Time busy_until_;
};

} // namespace idisp::live
