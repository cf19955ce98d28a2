#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {

/// All that the user has said about a display.
struct Settings : DialectSettings {
    layout::Targets targets = {};
    PlaceNames names = {};
};

} // namespace idisp::protocols
