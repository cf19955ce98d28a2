#pragma once

#include "idisp/protocols/common/sim/device.hpp"
#include "idisp/text/font.hpp"

#include <memory>

namespace idisp::sim {

/// With real timing it draws more slowly than the line delivers, into a small buffer.
std::unique_ptr<Device> make_cells(LineSettings line, const Font& font, Time start = {});

} // namespace idisp::sim
