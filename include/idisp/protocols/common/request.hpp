#pragma once

#include "idisp/base/date_time.hpp"
#include "idisp/base/error.hpp"

#include <optional>
#include <variant>

/// What the `send` commands can ask of a WINSTAR or TOPWAY display. Targets are places as the display knows them.
namespace idisp::protocols {

struct SetText {
    std::string target;
    std::string text;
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

/// The error for a request that a protocol has no command for.
Error unsupported(std::string_view protocol, const Request& request);
Error no_graphs();

} // namespace idisp::protocols
