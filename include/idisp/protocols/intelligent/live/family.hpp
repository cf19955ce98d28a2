#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/panel/family.hpp"
#include "idisp/protocols/intelligent/live/session.hpp"

namespace idisp::intelligent {

/// Texts and touches of the Intelligent Display. A layout's targets give names, and widths to pad texts to.
std::unique_ptr<panel::Family> family(layout::Targets targets);

} // namespace idisp::intelligent
