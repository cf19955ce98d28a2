#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/families/names.hpp"
#include "idisp/layout/targets.hpp"

namespace idisp::families {

/// What the user can say about a display. Each protocol takes what applies to it.
struct Settings {
    layout::Targets targets;
    ByteOrder byte_order = ByteOrder::little;
    Charset code_page{"CP437"};
    PlaceNames names = {};
};

} // namespace idisp::families
