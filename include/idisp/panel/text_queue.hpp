#pragma once

#include "idisp/base/words.hpp"
#include "idisp/panel/family.hpp"
#include "idisp/panel/pacer.hpp"

#include <array>
#include <map>
#include <set>

namespace idisp::panel {

/// Decides what to send to a display that takes one message now and then. Only the newest text for each place is kept,
/// so a fast writer causes neither lag nor overflow. Urgent texts go first, then answers to touches, then values that
/// seldom change, then the busy ones in turn. Unchanged texts are repeated, so that they come back after a reboot that
/// nobody saw.
class TextQueue {
public:
    /// `warn` hears one warning of each kind.
    TextQueue(
        const Family& family, Pacing pacing, std::function<void(const std::string&)> warn = [](const std::string&) {})
        : family_(&family), pacing_(pacing), pacer_(pacing), warn_(std::move(warn)) {}

    /// Returns the places that the text is for. Throws if it cannot be sent.
    std::vector<Place> submit(SetText request, Time now = {});
    void forget(Place place);
    /// Queues every text again for what its name means to this family. One that has no place now is kept for the next.
    void rename(const Family& family);
    void set_pacing(Pacing pacing);
    void stop_repeating() {
        pacing_.refresh = 0s;
        pacing_.drops_stale = false;
    }

    /// Follows the display: it takes no texts while it handles a touch, and a new screen starts without any.
    void hear(const Event& event, Time now);
    /// Works a toggle or a keypad. Returns the event that scripts are to get, if any.
    std::optional<Event> react(const Event& event, Time now);
    [[nodiscard]] Memory& memory() { return memory_; }
    /// What the display's log tells: a poll, the screen that a touch has led to, or a redraw for any other reason.
    void hear_poll(Time now);
    void hear_screen(std::int64_t screen);
    void hear_redraw(std::optional<std::int64_t> screen);
    /// Queues again every text that may be on this screen. Without a screen, all of them.
    void restore(std::optional<std::int64_t> screen);
    /// No value unless the log has told it.
    [[nodiscard]] std::optional<std::int64_t> logged_screen() const;

    [[nodiscard]] bool has_changes(Time now = never) const;
    /// Whether the place has a text that is still to appear on this screen.
    [[nodiscard]] bool is_waiting(Place place) const;
    /// When the next message should go, or `never`.
    [[nodiscard]] Time due(Time now) const;
    /// When the display will have taken the last one.
    [[nodiscard]] Time free_at() const { return pacer_.free_at(); }
    /// The texts for the next message. None, unless one is due.
    std::vector<FamilyText> take(Time now);

private:
    /// The most urgent first. Those from `elsewhere` on share the slots that are left.
    enum class Lane : std::uint8_t { urgent, answer, quiet, busy, elsewhere, repeat, repeat_elsewhere, none };
    static constexpr std::size_t lane_count = 7;
    static constexpr int most_passed_over = 4;
    static constexpr Duration time_to_answer = 2s;
    static constexpr Duration half_life = 20s;
    static constexpr double busy_liveliness = 2.5;

    struct Entry {
        FamilyText text;
        std::optional<FamilyText> sent = {};
        Time sent_at = {};
        bool wiped = false; ///< What was sent is no longer on the screen.
        bool changed = false;
        Lane lane = Lane::none;
        std::uint64_t turn = 0;
        std::uint64_t submitted = 0; ///< Rises with every text.
        double liveliness = 0;       ///< How often it has changed lately.
        Time changed_at = {};
        Time given_at = {};
        Time stale_at = never;
    };

    std::vector<Place> enqueue(const SetText& request, Time now);
    void drop_stale(Time now);
    [[nodiscard]] TextWarning warn_once();
    Lane note_change(Entry& entry, Time now) const;
    void move(Entry& entry, Lane if_shown, bool keep_turn);
    [[nodiscard]] const Entry* first_in(Lane lane) const;
    [[nodiscard]] Time ready_at(const Entry& entry) const;
    Place choose(Time now);
    [[nodiscard]] std::vector<FamilyText> message_with(Place place, Time now) const;

    const Family* family_;
    Pacing pacing_;
    Pacer pacer_;
    std::function<void(const std::string&)> warn_;
    std::set<std::string> warned_;
    std::map<Place, Entry> entries_;
    Memory memory_;
    std::set<std::pair<Time, Place>> going_stale_;
    std::map<std::string, std::pair<std::string, Time>> placeless_;
    std::array<std::map<std::uint64_t, Place>, lane_count> lanes_; ///< Places by their turn.
    std::map<Lane, int> passed_over_;
    std::uint64_t turns_ = 0;
    std::optional<std::int64_t> screen_;
    bool screen_is_logged_ = false;
    Time answers_until_;
};

} // namespace idisp::panel
