#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// A value that a line has for a target.
struct Delivery {
    Value value;
    std::string topic = {}; ///< If it comes through the target's source.
};

/// The values in a line. Throws if a line that begins as a JSON object is none.
std::vector<Delivery> deliveries_in(const Line& line, const Targets& targets, const TextWarning& warn);

/// For a text that the target cannot show. These warnings are of one kind for each target.
void warn_of_no_value(const std::string& target, const Error& cause, const TextWarning& warn);

} // namespace idisp::panel
