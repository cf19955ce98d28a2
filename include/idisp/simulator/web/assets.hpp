#pragma once

#include "idisp/base/asset.hpp"

namespace idisp::web {

/// The files of src/simulator/web/page.
std::span<const Asset> assets();

} // namespace idisp::web
