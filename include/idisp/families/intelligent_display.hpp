#pragma once

#include "idisp/layout/model.hpp"
#include "idisp/live/family.hpp"

namespace idisp::families {

/// Texts and touches of the Intelligent Display. A layout gives names, and widths to pad texts to.
std::unique_ptr<live::Family> intelligent_display(std::optional<layout::Layout> layout);

} // namespace idisp::families
