#pragma once

#include "idisp/base/key.hpp"

namespace idisp {
class Fields;
}

namespace idisp::panel {

/// A message that makes a device report its state.
struct Ask {
    std::string topic;
    std::string payload = {};
    auto operator<=>(const Ask&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// What an object knows of the device that it shows or controls.
struct Device {
    Words availability = {}; ///< The device is away while a topic that matches one of these says so.
    std::vector<Ask> asks = {};
    auto operator<=>(const Device&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// "availability" and "ask".
Keys device_keys();
/// Reads those, and reports what is wrong with them.
Device read_device(const Fields& fields);

/// What a message on an availability topic says. An empty one takes back what was said. Throws for any other.
bool says_away(const std::string& message);

} // namespace idisp::panel
