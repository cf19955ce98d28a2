#pragma once

#include "idisp/base/json.hpp"
#include "idisp/display/objects.hpp"

namespace idisp::layout {

/// An object in a layout's keys. It has `data` if `raw` is set, or if the usual keys cannot describe its bytes.
Json describe_object(const display::Object& object, const display::Firmware& firmware, bool raw = false);

} // namespace idisp::layout
