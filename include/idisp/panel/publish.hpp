#pragma once

#include "idisp/base/key.hpp"
#include "idisp/panel/event.hpp"

#include <map>

namespace idisp {
class Fields;
}

namespace idisp::panel {

inline const Words key_phases{"pressed", "released"};

/// How the events of one object go to a broker.
struct Publish {
    std::string topic = {}; ///< Empty if they do not.
    std::optional<std::string> payload = {};
    std::map<std::string, std::string> payload_of_state = {};
    bool guards_secrets =
        false; ///< A secret entry is not printed even without a topic, as another button publishes it.
    bool is_for_one_phase = false; ///< See `Publication`.

    /// For a key, which may have a payload for each of `key_phases`.
    [[nodiscard]] Publish for_phase(bool is_pressed) const;
    /// The event, with its publication if there is a topic.
    [[nodiscard]] Event added_to(Event event) const;
};

/// Throws unless a message can be published on it.
std::string parse_topic(std::string_view topic);

/// "publish" and "payload". Each of the states may have a payload of its own.
Keys publish_keys(const Words& states = {});
/// Reads those, and reports what is wrong with them.
Publish read_publish(const Fields& fields, const Words& states);

} // namespace idisp::panel
