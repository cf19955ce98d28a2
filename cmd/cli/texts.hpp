#pragma once

#include "cli/connect.hpp"
#include "idisp/run/monitor.hpp"

/// What `run`, `monitor` and `send text` share.
namespace idisp::cli {

Options pacing_options();
Options live_options();

/// A loop on the port that the options name, paced for the display that turns out to be there.
run::Monitor make_monitor(Context& context, std::optional<run::Names> names, bool listens);

} // namespace idisp::cli
