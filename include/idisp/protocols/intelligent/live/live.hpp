#pragma once

#include "idisp/layout/symbols.hpp"
#include "idisp/panel/session.hpp"
#include "idisp/panel/targets.hpp"

namespace idisp::intelligent {

/// The display takes a text every 1.16 s. This leaves room for drawing it on a board that is a quarter slower.
constexpr Duration default_text_interval = 1600ms;

/// Texts and touches of the Intelligent Display.
std::unique_ptr<panel::Session> start_session(panel::SessionSettings settings, Time now);

/// A layout's labels, buttons and widgets, as a panel needs them. Without a layout, the targets are ids.
std::shared_ptr<const panel::Targets> panel_targets(layout::SymbolTable layout);

} // namespace idisp::intelligent
