#pragma once

#include "idisp/panel/session.hpp"

namespace idisp::intelligent {

/// The display takes a text every 1.16 s. This leaves room for drawing it on a board that is a quarter slower.
constexpr Duration default_text_interval = 1600ms;

/// Texts and touches of the Intelligent Display.
std::unique_ptr<panel::Session> start_session(panel::SessionSettings settings, Time now);

} // namespace idisp::intelligent
