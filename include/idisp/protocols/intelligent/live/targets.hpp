#pragma once

#include "idisp/layout/symbols.hpp"
#include "idisp/panel/targets.hpp"

namespace idisp::intelligent {

/// A layout's labels, buttons and widgets, as a panel needs them. Without a layout, the targets are ids.
std::shared_ptr<const panel::Targets> panel_targets(layout::SymbolTable layout);

} // namespace idisp::intelligent
