#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <functional>

namespace idisp::panel {

enum class EventKind : std::uint8_t { button, screen, slider, key, touch, value, text, page, toggle, keypad };

/// A message for a broker.
struct Publication {
    std::string topic;
    std::string payload;
    std::string target = {}; ///< The one that shows the touch, and takes it back if it cannot be published.
    Time touched_at = {};
    bool is_for_one_phase = false; ///< It is for a key's press or its release, which otherwise count as one touch.
    bool operator==(const Publication&) const = default;
};

/// What has come of a publication.
struct Published {
    std::string target;
    bool has_worked = false;
};

enum class Secrecy : std::uint8_t {
    none,
    secret,    ///< An entry on a secret keypad.
    published, ///< The same, and it is meant for a broker. It is not printed, as the output may well go into a log.
};

struct Event {
    EventKind kind = EventKind::button;
    std::optional<int> id = {};
    std::string name = {};
    std::optional<std::int64_t> value = {};
    std::optional<double> scaled = {}; ///< A slider's place in its own range.
    std::optional<std::string> text = {};
    std::optional<int> page = {};
    std::optional<std::uint32_t> address = {};
    std::optional<bool> pressed = {};
    std::optional<Point> position = {};
    std::string time = {};
    std::string screen_name = {}; ///< Of the screen that a screenbutton has led to.
    std::optional<Publication> publication = {};
    Secrecy secrecy = Secrecy::none;
    std::string place = {}; ///< As `send` spells it, where that does not follow from the address or the id.
    bool operator==(const Event&) const = default;
};

using EventSink = std::function<void(Event)>;

/// Its name, or else its place, address or number.
std::string name_of(const Event& event);
/// The screen's name, the text, the position or the number that it carries. No value for a button or a key.
std::optional<std::string> value_of(const Event& event);

/// Only the members that apply.
Json to_json(const Event& event);

/// `slider id=2 name="flow" value=57`, safe for a terminal.
std::string to_line(const Event& event);

/// A text that tells which object has sent the event. It leaves out the value, but a press differs from a release.
std::string object_key_of(const Event& event);

constexpr std::string_view event_variable_prefix = "IDISP_EVENT_";

/// NAME=value for each member, for a command's environment.
Words to_variables(const Event& event);

} // namespace idisp::panel
