#pragma once

#include "idisp/base/bytes.hpp"

#include <map>

namespace idisp::fuzz {

/// Feeds any bytes to one parser. It may throw `Error`; any other exception means a broken promise.
using Target = void (*)(ByteView);

const std::map<std::string, Target>& targets();

/// Runs a target, and lets only what is not an `Error` out.
void run(Target target, ByteView input);

} // namespace idisp::fuzz
