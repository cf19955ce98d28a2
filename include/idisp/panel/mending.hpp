#pragma once

#include "idisp/panel/targets.hpp"

namespace idisp::panel {

/// The text with "?" for each character that the display lacks, and cut if it is too long for the display. It is
/// unchanged unless its target takes any text: a changed number or state would be a wrong one.
std::string mended_text(const Value& value, const Targets& targets);

} // namespace idisp::panel
