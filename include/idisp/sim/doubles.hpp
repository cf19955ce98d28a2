#pragma once

#include "idisp/families/protocols.hpp"
#include "idisp/families/settings.hpp"
#include "idisp/sim/display_double.hpp"

namespace idisp::sim {

struct DoubleSettings {
    DisplaySettings display; ///< Its line and its font serve the other protocols too.
    families::Settings family;
    bool acknowledges = true;
};

/// The simulated display that speaks a protocol.
std::unique_ptr<Device> make_double(families::Protocol protocol, DoubleSettings settings, Time start);

} // namespace idisp::sim
