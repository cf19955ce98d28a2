#pragma once

#include "idisp/protocols/common/sim/device.hpp"

#include <memory>

namespace idisp::sim {

/// Emits `page N`, `value ID N` and `text ID TEXT`.
std::unique_ptr<Device> make_winstar(LineSettings line, ByteOrder order, Time start = {});

} // namespace idisp::sim
