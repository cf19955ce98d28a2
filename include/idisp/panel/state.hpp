#pragma once

#include "idisp/panel/broker_memory.hpp"
#include "idisp/panel/text.hpp"
#include "idisp/panel/widget.hpp"

namespace idisp::panel {

/// The screen that the display was last known to show.
struct Screen {
    int number = 0;
    bool is_sure = false;

    bool operator==(const Screen&) const = default;
};

/// A target's type and source. When a layout changes, these tell whether a value still fits the target of its name.
struct Form {
    Keeps keeps = Keeps::nothing;
    std::string origin = {}; ///< See `Feed::origin`.
    /// Only for a target that has no name. Its id may stand for another object in any other layout.
    Fingerprint layout = Fingerprint::none;
};

/// A touch that has been published and shown is taken back after this long, unless the target's source confirms it.
constexpr Duration time_to_confirm = 5s;
/// What has been typed on a keypad is forgotten this long after the last key.
constexpr Duration time_to_type = 30s;

/// What a file of names has made of a value. Its place never moves, so a panel that lacks the file can send this again,
/// and take it off the display.
struct Encoded {
    Text text;
    std::optional<Text> blank = {}; ///< No value if the place cannot show that it has none.
    Duration stale{};
};

/// Where a value has come from. `expiry_of` tells from this how long it may be shown.
struct Provenance {
    enum class Kind : std::uint8_t {
        given,       ///< A line or a touch.
        broker,      ///< A message.
        saved_last,  ///< A state file that was written as its run ended.
        saved_early, ///< A state file whose run went on, so that it may have had later values.
        by_default   ///< Nobody has given it. It is what the target has until a value comes.
    };

    Kind kind = Kind::given;
    ConnectionId connection = ConnectionId::none; ///< On which it came, or was last confirmed.
    Fingerprint message = Fingerprint::none;      ///< Of the broker's message that set it, also in an earlier run.
    bool is_withdrawn = false;                    ///< The run that watched over it has ended.
    bool is_entry = false;                        ///< The user has set it on the display, and not with a widget.
};

enum class Withdrawal : std::uint8_t { broker_values, also_values_with_stale };

/// All that a panel knows of one target.
struct Known {
    Value value;
    Time given_at = {};
    Provenance from = {};
    Kept kept = {};
    std::optional<Form> form = {}; ///< The form that the target had when it got the value.
    std::optional<Encoded> encoded = {};
    /// The target shows no value in its place. It is kept all the same, as a message may confirm it.
    bool has_expired = false;
    bool is_shown = false; ///< It has been sent to all of its places. Only filled in for a `State`.
};

bool has_source(const Known& known);
/// Whether a state file brings the value back even after a kill: it is a toggle's or an entry, and has no source.
bool is_set_on_the_panel(const Known& known);

/// The one rule for what a panel shows: the time from which there is no more reason to believe the value.
Time expiry_of(const Known& known, Duration stale, const BrokerMemory& brokers);

/// How long a touch is shown before it is taken back, unless it is confirmed: by the key that enters it, by
/// being published, or by the target's source.
struct Hold {
    Time until;
    bool is_being_typed = false;
    /// The numbers of the touches before this one, as far as the source has yet to answer them. The oldest is first.
    std::vector<double> earlier = {};
};

struct HeldTouch {
    Known shown;
    Hold hold;
};

/// All that a panel knows, for another to go on from.
struct State {
    std::vector<Known> values = {}; ///< In the order in which they were given.
    Screen screen = {};
    std::vector<SignOfLife> connections = {};
    std::vector<HeardTopic> topics = {};
    std::vector<AwayTopic> away = {};
    std::vector<HeldTouch> touches = {}; ///< These cover some of the values.
};

} // namespace idisp::panel
