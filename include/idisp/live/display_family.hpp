#pragma once

#include "idisp/layout/model.hpp"
#include "idisp/live/family.hpp"

namespace idisp::live {

/// Texts and touches of the Intelligent Display. A layout gives names, and widths to pad texts to.
std::unique_ptr<Family> display_family(std::optional<layout::Layout> layout);

} // namespace idisp::live
