#pragma once

#include "idisp/protocols/common/dialect.hpp"

namespace idisp::nextion {

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings);

/// The commands that make a display say what it is, whatever state it is in.
Bytes greeting();
std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Charset charset);

} // namespace idisp::nextion
