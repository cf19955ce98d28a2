#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// A value that a line has for a target.
struct Delivery {
    Value value;
    std::string topic = {};       ///< If it comes through the target's source.
    bool is_availability = false; ///< See `Sources::Fed`.
};

/// The values in a line. Throws if a line of the kind `object` is not a whole JSON object.
std::vector<Delivery> deliveries_in(const Line& line, const Targets& targets, const TextWarning& warn);

/// For a text that the target cannot show. All such warnings about one target count as one kind.
void warn_of_no_value(const std::string& target, const Error& cause, const TextWarning& warn);

} // namespace idisp::panel
