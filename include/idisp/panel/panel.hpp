#pragma once

#include "idisp/base/error.hpp"
#include "idisp/panel/queue.hpp"
#include "idisp/panel/routing.hpp"
#include "idisp/panel/state.hpp"

#include <memory>

namespace idisp::panel {

/// The display has drawn its screen afresh, without any values.
struct Redraw {
    std::optional<int> screen = {}; ///< No value if it is not known which.
    bool follows_touch = false;     ///< A touch has caused it, so the panel may know of it from the touch's event.
};

/// What happens when a target cannot show the text that is sent to its name. For a text that has come through the
/// target's source, it is always `clears_and_warns`.
enum class OnRefusal : std::uint8_t { throws, clears_and_throws, clears_and_warns };

/// Who gives a line.
struct Sender {
    TextWarning warn = ignore_warning;
    OnRefusal on_refusal = OnRefusal::throws;
    const Targets* terms = nullptr; ///< If it has other names for the display's places than the panel has.
};

/// A display's targets and their state. Values and touches go in, and messages and finished events come out.
class Panel {
public:
    explicit Panel(std::shared_ptr<const Targets> targets) : targets_(std::move(targets)), queue_(*targets_, {}) {}

    /// Changes to other targets, and queues every value again for what its name means there. A value that has no place
    /// any more is kept, because later targets may have one for it again.
    void retarget(std::shared_ptr<const Targets> targets);
    /// Queues again the values of a sender whose own names have changed, and tries again those that have no place.
    void change_terms(const Targets& before, const Targets& after, Time now);
    [[nodiscard]] const Targets& targets() const { return *targets_; }
    void set_rules(QueueRules rules) { queue_.set_rules(rules); }

    /// Returns the places that the line is for. Of several values in it, one that is refused does not stop the others.
    std::vector<Place> set(const Line& line, Time now, const Sender& sender = {});

    /// Follows the screen, and works toggles and keypads. Returns the event that scripts are to get, if any.
    std::optional<Event> hear(const Event& event, Time now);
    void hear(const Redraw& redraw);

    /// Values that have grown too old are replaced with none, and touches that were not confirmed are taken back.
    void expire(Time now);
    [[nodiscard]] Time next_expiry() const { return expiries_.empty() ? never : expiries_.begin()->first; }

    [[nodiscard]] const Queue& queue() const { return queue_; }
    /// The next message, if one is due.
    std::optional<Message> take(const Pace& pace, Time now) { return queue_.take(pace, now); }
    /// Notes what has come of a message. One that the display has refused is not sent again.
    void finish(const Message& message, Status outcome);
    /// For a message that has had no answer, after `finish`.
    void send_again(const Message& message);

    [[nodiscard]] Screen screen() const { return screen_; }
    [[nodiscard]] State state() const;
    /// Takes over the values that are newer than its own, and the screen unless it is sure of its own. `terms` are as
    /// for a `Sender`.
    void inherit(const State& state, Time now, const Targets* terms = nullptr);
    /// Makes every target whose value is not known show none.
    void blank_unknown(Time now, const Targets* terms = nullptr);
    /// Gives each target that has a `first_value` that value, unless it has had another.
    void give_first_values(Time now);

private:
    struct Record {
        Known known;
        std::uint64_t order = 0;        ///< Higher for a value that was stored later.
        std::vector<Place> places = {}; ///< None if the targets have no room for the value.
        Time expires_at = never;
    };

    std::vector<Place> deliver(const Delivery& delivery, const Targets& terms, Time now, const Sender& sender);
    std::vector<Place> clear(const Target& target, const std::string& spelt, const Targets& terms, Time now);
    std::vector<Place> set_target(const Target& target, const Value& value, const Targets& terms, Time now,
                                  const TextWarning& warn);
    std::optional<Event> press(const Touch& touch, Time now);
    [[nodiscard]] Unconfirmed unconfirmed_touch(const Target& target, Time now) const;
    std::vector<Place> store(const Known& known, Time now, const TextWarning& warn);
    void adopt(const Known& known, const Targets& terms, Time now);
    void give_default(const Value& value, const Targets& terms, Time now);
    void let_go_stale(const std::string& name, Time now);
    void forget(const std::string& name);
    [[nodiscard]] Kept kept_for(const Target& target) const;
    [[nodiscard]] bool is_current(const Record& record) const;
    void set_screen(Screen screen);

    std::shared_ptr<const Targets> targets_;
    Queue queue_;
    std::map<std::string, Record> records_; ///< By the target's name.
    std::set<std::pair<Time, std::string>> expiries_;
    std::uint64_t values_given_ = 0;
    Screen screen_;
};

} // namespace idisp::panel
