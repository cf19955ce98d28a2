#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/panel/family.hpp"

namespace idisp::intelligent {

/// The display takes a text every 1.16 s. This leaves room for drawing it on a board that is a quarter slower.
constexpr Duration default_text_interval = 1600ms;

/// Texts and touches of the Intelligent Display. A layout's targets give names, and widths to pad texts to.
std::unique_ptr<panel::Family> family(layout::Targets targets);

} // namespace idisp::intelligent
