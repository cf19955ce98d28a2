#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// The name of the value's target. If the targets do not know it, that is as the value spells it.
std::string name_for(const Known& known, const Targets& targets);

/// `text` is what the display gets for this target of a file of names.
Encoded encoded_for(const Targets& targets, const std::string& spelt, Text text);

/// Returns `known` with its `form` and `encoded` filled in, where the target has them. Throws if it cannot be shown.
Known described_by(const Targets& targets, const Target& target, Known known);

/// The same for a value whose target may have changed since it was given. Throws if the value no longer fits.
Known fitted_to(const Targets& targets, const Known& known);

/// The text with "?" for each character that the display lacks, and cut if it is too long for the display. It is
/// unchanged unless its target takes any text: a changed number or state would be a wrong one.
std::string mended_text(const Value& value, const Targets& targets);

} // namespace idisp::panel
