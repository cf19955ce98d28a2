#pragma once

#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"

namespace idisp::sim {

struct DoubleSettings {
    DisplaySettings display; ///< Its line and its font serve the other protocols too.
    protocols::Settings protocol;
    bool acknowledges = true;
};

/// The simulated display that speaks a protocol.
std::unique_ptr<Device> make_double(protocols::Protocol protocol, DoubleSettings settings, Time start);

} // namespace idisp::sim
