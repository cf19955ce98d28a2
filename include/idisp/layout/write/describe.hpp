#pragma once

#include "idisp/base/json.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::layout {

/// An object in a layout's keys. It has `data` if `raw` is set, or if the usual keys cannot describe its bytes.
Json describe_object(const intelligent::Object& object, const intelligent::Firmware& firmware, bool raw = false);

} // namespace idisp::layout
