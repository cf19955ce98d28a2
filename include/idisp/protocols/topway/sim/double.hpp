#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/sim/device.hpp"

#include <memory>

namespace idisp::sim {

/// Emits `key PAGE ID`, `touch X Y` (both pressed and then released, or as a last word says), `value ADDRESS N`
/// and `text ADDRESS TEXT`.
std::unique_ptr<Device> make_topway(LineSettings line, Charset charset, bool acknowledges, Time start = {});

} // namespace idisp::sim
