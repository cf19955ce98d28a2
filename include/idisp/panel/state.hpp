#pragma once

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
};

constexpr Duration time_to_confirm = 5s;

/// A touch that has been published and shown, and that the target's source has yet to confirm.
struct Unconfirmed {
    std::string text_before;
    Time given_before = {};
    Time until = {}; ///< Then the touch is taken back, and the two above apply again.
};

/// What a file of names has made of a value. With this, a panel that lacks the file can send the value again, and let
/// it go stale.
struct Unnamed {
    Value value;
    Duration stale{};
    std::optional<Value> when_stale = {}; ///< No value if the place cannot show that it has none.
};

/// Where a value has come from.
struct Provenance {
    enum class Kind : std::uint8_t {
        given,     ///< A line or a touch.
        by_default ///< Nobody has given it. It is what the target has until a value comes.
    };

    Kind kind = Kind::given;
};

/// All that a panel knows of one target.
struct Known {
    Value value;
    Time given_at = {};
    Provenance from = {};
    Kept kept = {};
    std::optional<Form> form = {}; ///< The form that the target had when it got the value.
    std::optional<Unconfirmed> unconfirmed = {};
    std::optional<Unnamed> unnamed = {};
    bool is_shown = false; ///< It has been sent to all of its places. Only filled in for a `State`.

    [[nodiscard]] const Value& to_send() const { return unnamed ? unnamed->value : value; }
};

Known without_unconfirmed_touch(Known known);

/// All that a panel knows, for another to go on from.
struct State {
    std::vector<Known> values = {}; ///< In the order in which they were given.
    Screen screen = {};
};

} // namespace idisp::panel
