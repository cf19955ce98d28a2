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

    /// It then also counts as away while that one is.
    void depend_on(const Device& other) {
        availability.insert(availability.end(), other.availability.begin(), other.availability.end());
    }
    auto operator<=>(const Device&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// "availability" and "ask".
Keys device_keys();
/// Reads those, and reports what is wrong with them.
Device read_device(const Fields& fields);

/// What a panel is called at its broker. Each is empty if the file does not say.
struct Identity {
    std::string client_id = {};
    std::string status_topic = {};
    bool operator==(const Identity&) const = default;
};

/// "mqtt", at the top of a layout or a file of names.
Key identity_key();
Identity read_identity(const Fields& file);

/// What a message on an availability topic says. An empty one takes back what was said. Throws for any other.
bool says_away(const std::string& message);

} // namespace idisp::panel
