#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/layout/targets.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {

/// What the user can say about a display. Each protocol takes what applies to it.
struct Settings {
    layout::Targets targets;
    ByteOrder byte_order = ByteOrder::little;
    Charset code_page{"CP437"};
    PlaceNames names = {};
};

} // namespace idisp::protocols
