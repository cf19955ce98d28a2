#pragma once

#include "idisp/layout/symbols.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {

/// All that the user has said about a display.
struct Settings : DialectSettings {
    layout::SymbolTable symbols = {};
    NamesFile names = {};
};

} // namespace idisp::protocols
