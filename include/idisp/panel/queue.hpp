#pragma once

#include "idisp/panel/targets.hpp"

#include <array>

namespace idisp::panel {

/// Texts that go to the display together.
struct Message {
    std::vector<Text> texts;
    Bytes bytes;
};

/// When a display can take a message.
struct Pace {
    Time next_at = {};
    Time answer_at = {}; ///< For an answer to a touch or an urgent text, which may go sooner.
    /// Until then we will hear of every change of the screen, even one that a reset causes.
    Time screen_is_followed_until = {};
};

struct QueueRules {
    Duration refresh{}; ///< After which an unchanged text is sent again. Never, if it is zero.
    /// For a display whose messages cost nothing: texts go in the order given, whether they have changed or not.
    bool keeps_order = true;
};

/// Decides what to send to a display that takes one message now and then. Only the newest text for each place is kept,
/// so a fast writer causes neither lag nor overflow. Urgent texts go first, then answers to touches, then values that
/// seldom change, then the busy ones in turn. Unchanged texts are repeated, so that they come back after a reset that
/// nobody saw.
class Queue {
public:
    Queue(const Targets& targets, QueueRules rules) : targets_(&targets), rules_(rules) {}

    [[nodiscard]] const QueueRules& rules() const { return rules_; }
    void set_rules(QueueRules rules) { rules_ = rules; }

    void put(const Text& text, Time now);
    /// For a text that stands in until a value comes. It lets all values go first.
    void put_default(const Text& text, Time now);
    /// For a text that somebody else has sent.
    void put_as_sent(const Text& text, Time now);
    /// For a text that may not have arrived, or has been drawn over.
    void send_again(const Place& place);
    void forget(const Place& place);

    void note_touch(Time now);
    /// No value if it is not known.
    void set_screen(std::optional<int> screen);
    /// Queues again every text that may be on the screen, apart from blanks. If the screen is known, it has been
    /// drawn for certain, and the blanks that were sent are not even repeated.
    void note_wipe();

    /// The newest text for the place, or null.
    [[nodiscard]] const Text* text_at(const Place& place) const;
    [[nodiscard]] bool was_last_sent(const Text& text) const;
    [[nodiscard]] bool has_sent(const Place& place) const;
    /// Whether the place has a text that is still to appear on this screen.
    [[nodiscard]] bool is_waiting(const Place& place) const;
    [[nodiscard]] std::set<Place> waiting() const;

    /// When the next message should go, or `never`.
    [[nodiscard]] Time due(const Pace& pace) const;
    /// No value unless one is due.
    std::optional<Message> take(const Pace& pace, Time now);

private:
    /// Where a text waits, the most urgent first. `choose` treats `elsewhere` and the two for repeats as one lane.
    enum class Lane : std::uint8_t {
        urgent,
        answer,           ///< It has changed soon after a touch.
        quiet,            ///< It seldom changes.
        busy,             ///< It often changes, or has no claim to a better lane.
        late,             ///< It is no value, but a default or a blank.
        elsewhere,        ///< It has changed, but its label is on another screen.
        repeat,           ///< It has been sent, and waits for the refresh.
        repeat_elsewhere, ///< The same, on another screen.
        none,             ///< It is in no lane, and is not sent.
    };
    static constexpr std::size_t lane_count = 8; ///< Without `none`.

    struct Entry {
        Text text;
        std::optional<Text> sent = {};
        Time sent_at = {};
        bool wiped = false;      ///< What was sent is no longer on the screen.
        bool changed = false;    ///< It has yet to be sent, and is no mere repeat.
        bool is_redrawn = false; ///< A screen has certainly been drawn since it was sent.
        Time held_until = {};    ///< In the late lane.
        Lane lane = Lane::none;
        std::uint64_t turn = 0; ///< Within a lane, the lowest goes first.
        double liveliness = 0;  ///< How often it has changed lately.
        Time changed_at = {};
    };

    Lane note_change(Entry& entry, Time now) const;
    void note_sent(Entry& entry, Time now);
    void leave_lane(const Entry& entry);
    void go_last(Entry& entry);
    void choose_lane(Entry& entry, Lane for_a_change);
    [[nodiscard]] std::vector<const Entry*> first_in_each_lane() const;
    [[nodiscard]] Time ready_at(const Entry& entry, const Pace& pace) const;
    Place choose(const Pace& pace, Time now);
    [[nodiscard]] std::vector<Text> texts_to_go_with(const Place& place, const Pace& pace, Time now) const;

    const Targets* targets_;
    QueueRules rules_;
    std::map<Place, Entry> entries_;
    std::array<std::map<std::uint64_t, Place>, lane_count> lanes_; ///< Places by their turn.
    std::map<Lane, int> passed_over_; ///< How many times in a row each was ready, and was not chosen.
    std::uint64_t turns_ = 0;
    std::optional<int> screen_;
    Time answers_until_; ///< Until then, a change may be the answer to the last touch.
};

} // namespace idisp::panel
