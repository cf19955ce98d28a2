#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/sim/device.hpp"

namespace idisp::sim {

/// An NX3224T024_011R.
std::unique_ptr<Device> make_nextion(LineSettings line, Charset charset, Time start = {});

} // namespace idisp::sim
