#pragma once

#include "cli/connect.hpp"
#include "idisp/live/monitor.hpp"

/// What `monitor` and `send text` share.
namespace idisp::cli {

Options live_options();

/// A loop on the port that the options name, paced for the display that turns out to be there.
live::Monitor make_monitor(Context& context, bool listens);

} // namespace idisp::cli
