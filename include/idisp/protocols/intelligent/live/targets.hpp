#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/panel/targets.hpp"

namespace idisp::intelligent {

/// A layout's labels, buttons and widgets, as a panel needs them. Without a layout, the targets are ids.
std::shared_ptr<const panel::Targets> panel_targets(layout::Targets layout);

} // namespace idisp::intelligent
