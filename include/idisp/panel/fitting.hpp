#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// The name that `terms` have for the value's target. If they do not know it, the target as the value spells it.
std::string name_for(const Value& value, const Targets& terms);

/// `value` is what the display gets for this name of a file of names.
Unnamed unnamed_for(const Targets& terms, const std::string& name, Value value);

/// Returns `known` with its `form` and `unnamed` filled in, where the target has them. Throws if it cannot be shown.
Known described_by(const Targets& terms, const Target& target, Known known, const TextWarning& warn);

/// The same for a value whose target may have changed since it was given. Throws if the value no longer fits.
Known fitted_to(const Targets& terms, const Known& known);

} // namespace idisp::panel
