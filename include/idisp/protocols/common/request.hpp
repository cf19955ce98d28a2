#pragma once

#include "idisp/base/date_time.hpp"
#include "idisp/base/error.hpp"

#include <optional>
#include <variant>

/// What `send` and `report` can ask of a display with a file of names. Targets are places as the display knows them.
namespace idisp::protocols {

struct SetText {
    std::string target;
    std::string text;
    std::optional<std::size_t> room = {}; ///< In bytes, if a name says so.
};

struct SetValue {
    std::string target;
    std::int64_t value = 0;
};

/// All of a graph's points, the oldest first.
struct SetGraph {
    std::string target;
    std::vector<std::int16_t> points;
};

struct ShowPage {
    std::int64_t page = 0;
};

/// Throws unless the page is from 0 to `highest`. `display` starts the message, as in "a Nextion".
void check_page(const ShowPage& request, int highest, std::string_view display);

struct SetBrightness {
    int percent = 0;
};

struct Buzz {
    int count = 1;
    std::chrono::milliseconds on{200};
    std::chrono::milliseconds off{0};
    std::optional<int> hertz;
};

struct SetClock {
    std::optional<std::string> target;
    DateTime time;
};

enum class DeviceState : std::uint8_t { config, display };

using Request = std::variant<SetText, SetValue, ShowPage, SetBrightness, Buzz, SetClock, DeviceState, SetGraph>;

struct Query {
    enum class Subject : std::uint8_t { version, page, clock, value, text };

    Subject subject = Subject::version;
    std::string target = {}; ///< Of a value or a text.
    std::optional<std::size_t> room = {};
};

} // namespace idisp::protocols
