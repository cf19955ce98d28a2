#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// The name of its target, or the target as it is spelt if there is no such one.
std::string name_for(const Value& value, const Targets& terms);

/// Adds to a value what these targets know of it: its form, and what it is without names. Throws if it cannot be shown.
Known described_by(const Targets& terms, const Target& target, Known known, const TextWarning& warn);

/// The same for a value whose target may have changed since it came. Throws if it has no meaning there.
Known fitted_to(const Targets& terms, const Known& known);

} // namespace idisp::panel
