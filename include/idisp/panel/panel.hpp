#pragma once

#include "idisp/base/error.hpp"
#include "idisp/panel/queue.hpp"
#include "idisp/panel/routing.hpp"
#include "idisp/panel/state.hpp"

#include <ctime>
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
    const Targets* targets = nullptr; ///< If it has other names for the display's places than the panel has.
    bool is_alone = false; ///< No command listens, so the panel ends with the sender, and has only its values.
    std::function<void(const Ask&)> ask = [](const Ask&) {}; ///< Gets what is to be published as a device returns.
};

/// What the panel's own sources are made from.
struct Circumstances {
    bool has_broker = false;
    bool reaches_broker = false;
    std::tm local_time = {};
};

/// Who gets a touch.
struct Audience {
    bool is_listening = true;   ///< If nobody is, toggles and keypads do not answer, as no machine would follow them.
    bool has_publisher = false; ///< A `Published` follows each publication.
    /// The file of names of a `run`. With one, what the user enters in a variable becomes the panel's value.
    const Targets* targets = nullptr;
};

/// A display's targets and their state. Values and touches go in, and messages and finished events come out.
class Panel {
public:
    explicit Panel(std::shared_ptr<const Targets> targets) : targets_(std::move(targets)), queue_(*targets_, {}) {}

    /// Changes to other targets, and queues every value again for what its name means there. A value that has no place
    /// any more is kept, because later targets may have one for it again.
    void retarget(std::shared_ptr<const Targets> targets, Time now);
    /// Queues again the values of a sender whose own names have changed, and tries again those that have no place.
    void change_own_targets(const Targets& before, const Targets& after, Time now);
    [[nodiscard]] const Targets& targets() const { return *targets_; }
    void set_rules(QueueRules rules) { queue_.set_rules(rules); }

    /// Returns the places that the line is for. Of several values in it, one that is refused does not stop the others.
    std::vector<Place> set(const Line& line, Time now, const Sender& sender = {});

    /// Gives `$broker`, `$offline` and the clocks their values. Like a broker's, they expire unless this is repeated.
    void feed_own_sources(const Circumstances& circumstances, Time now, const Sender& sender);
    /// What scripts with this file of names are to get for an event. Call it before `hear`.
    [[nodiscard]] std::vector<Event> events_for(const Event& event, const Targets& targets, Time now) const;
    /// Follows the screen, and shows the touch. Returns the event that scripts with a layout are to get, if any.
    std::optional<Event> hear(const Event& event, Time now, const Audience& audience = {});
    void hear(const Published& published, Time now);
    void hear(const Redraw& redraw);
    void hear(SignOfLife sign, Time now);

    /// Values that have expired are replaced with none, and touches that were not confirmed are taken back.
    void expire(Time now);
    [[nodiscard]] Time next_expiry() const { return reviews_.empty() ? never : reviews_.begin()->first; }

    /// For when nobody will watch over the values any more. Returns the places that are to show none.
    std::vector<Place> withdraw(Withdrawal which, Time now);
    /// Makes the values that were given before that time older by this much.
    void age(Time before, Duration by, Time now);
    /// How often a value has changed that `is_set_on_the_panel`. A state file should then be written soon.
    [[nodiscard]] std::uint64_t lasting_changes() const { return lasting_changes_; }

    [[nodiscard]] const Queue& queue() const { return queue_; }
    /// The next message, if one is due.
    std::optional<Message> take(const Pace& pace, Time now) { return queue_.take(pace, now); }
    /// Notes what has come of a message. One that the display has refused is not sent again. With `clears`, its
    /// place is then to show no value in place of the old one.
    void finish(const Message& message, Status outcome, bool clears = false);
    /// For a message that has had no answer, after `finish`.
    void send_again(const Message& message);

    [[nodiscard]] Screen screen() const { return screen_; }
    /// For a display that may have changed its screen unseen, but has kept its values.
    void lose_track_of_screen() { set_screen({.number = screen_.number, .is_sure = false}); }
    /// Queues the command that shows the last known screen, if that is not certain and `targets` need to know it.
    /// False if another such command is waiting, whose outcome should be awaited.
    bool make_screen_known(const Targets& targets, Time now);
    [[nodiscard]] State state() const;
    /// Takes over the values that are newer than its own, and the screen unless it is sure of its own. `targets` are as
    /// for a `Sender`.
    void inherit(const State& state, Time now, const Targets* targets = nullptr);
    /// Makes every target whose value is not known show none.
    void blank_unknown(Time now, const Targets* targets = nullptr);
    /// Gives each target that has a `first_value` that value, unless it has had another.
    void give_first_values(Time now);

private:
    /// A touch that is shown, and may yet be taken back.
    struct Unconfirmed {
        Known before; ///< The value to go back to.
        Hold hold;
    };

    struct Record {
        Known known;
        std::uint64_t order = 0; ///< Higher for a value that was stored later.
        bool fits = true;        ///< False if the targets have no room for the value.
        std::vector<Place> places = {};
        std::optional<Unconfirmed> unconfirmed = {};
        Time review_at = never; ///< When it may expire.

        /// The value without a touch that may yet be taken back.
        [[nodiscard]] const Known& settled() const { return unconfirmed ? unconfirmed->before : known; }
        [[nodiscard]] Known& settled() { return unconfirmed ? unconfirmed->before : known; }
    };

    /// What the values of one line have in common.
    struct Arrival {
        const Targets& targets;
        const TextWarning& warn;
        Time now;
        Time given_at;
        Provenance from = {};
    };

    /// A client's own targets or, if that is null, the panel's.
    [[nodiscard]] const Targets& chosen(const Targets* own) const { return own != nullptr ? *own : *targets_; }

    // panel.cpp: values
    std::vector<Place> receive(Delivery delivery, const Hearing& hearing, const Sender& sender, const Arrival& arrival);
    std::vector<Place> deliver(const Target& target, const Delivery& delivery, OnRefusal on_refusal,
                               const Arrival& arrival);
    std::vector<Place> clear(const Target& target, const std::string& spelt, const Arrival& arrival);
    std::vector<Place> set_target(const Target& target, const Value& value, const Arrival& arrival);
    [[nodiscard]] std::vector<Text> texts_for(const Known& known, const TextWarning& warn) const;
    std::vector<Place> store(Known known, Time now, const TextWarning& warn);
    void forget(const std::string& name);
    /// Null unless the target has a value that fits it.
    [[nodiscard]] Record* record_of(const std::string& name);

    // panel_devices.cpp
    std::vector<Place> hear_availability(const Delivery& delivery, const Sender& sender, const Arrival& arrival);
    void ask_after_return(const std::string& topic, const Sender& sender, const Arrival& arrival) const;
    [[nodiscard]] std::size_t count_away(const Sources& sources, Time now) const;

    // panel_expiry.cpp: how long values are shown
    bool take_as_repeat(const Target& target, const Hearing& hearing, const Arrival& arrival);
    void review(const std::string& name, Time now);
    void review_at(const std::string& name, Time time);
    [[nodiscard]] Words fitting_names() const;
    [[nodiscard]] Duration stale_of(const Known& known) const;
    [[nodiscard]] bool is_current(const std::string& name) const;

    // panel_touches.cpp
    [[nodiscard]] std::vector<Touch> touches_in(const Event& event, const Targets& targets) const;
    [[nodiscard]] std::optional<Event> event_of(const Touch& touch, const Targets& targets, Time now) const;
    std::optional<Event> follow(const Touch& touch, const Audience& audience, Time now);
    std::optional<Event> press(const Touch& touch, const Audience& audience, Time now);
    void show_number(const Touch& touch, const Event& event, const Audience& audience, Time now);
    bool take_as_echo(const Target& target, const Value& value, const Arrival& arrival);
    void take_entry(const Touch& touch, const Audience& audience, Time now);
    void put_back(const Touch& touch, Time now);
    void show_touch(const std::string& name, const Known& shown, std::optional<Hold> hold, Time now);
    void take_back(const std::string& name, Time now);
    void forget_typing();
    void set_screen(Screen screen);

    // panel_state.cpp: other targets, and other panels
    void adopt(const Known& known, const Targets& targets, Time now);
    void resume(const HeldTouch& touch, Time now);
    void give_default(const Value& value, const Targets& targets, Time now);

    std::shared_ptr<const Targets> targets_;
    Queue queue_;
    std::map<std::string, Record> records_; ///< By the target's name.
    std::set<std::pair<Time, std::string>> reviews_;
    BrokerMemory brokers_;
    std::uint64_t values_given_ = 0;
    std::uint64_t lasting_changes_ = 0;
    Screen screen_;
    std::string held_key_; ///< The key whose press was the last event, if any.
};

} // namespace idisp::panel
