#pragma once

#include "idisp/protocols/nextion/sim/interpreter.hpp"

namespace idisp::sim::nextion {

/// Does what the user or the project does in an event of `sim emit`, and returns what the display then sends. Throws
/// if there is no such event.
Bytes act_out(const Words& event, Interpreter& interpreter, const Charset& charset);

} // namespace idisp::sim::nextion
