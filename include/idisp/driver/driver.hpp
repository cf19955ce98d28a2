#pragma once

#include "idisp/layout/symbols.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"

/// A panel's driver for a microcontroller: the engine in src/driver/c, joined with tables for one display.
namespace idisp::driver {

struct Options {
    static constexpr int usual_text_room = 40;
    static constexpr int least_text_room = 8;
    static constexpr int most_text_room = 110;

    std::string header_name = "panel.h"; ///< The prefix of all C names comes from this.
    int text_room = usual_text_room;     ///< The bytes of RAM for each text.
};

struct Driver {
    std::string header;
    std::string source;
    Words notes; ///< For the user, about keys that the driver ignores.
};

/// These throw if the input is beyond a driver's limits, or if two names give the same constant.
Driver for_layout(const layout::SymbolTable& symbols, const Options& options);
Driver for_names(const protocols::ProtocolInfo& protocol, const protocols::Settings& settings, const Options& options);

} // namespace idisp::driver
