#pragma once

#include "idisp/display/client.hpp"
#include "idisp/display/plan.hpp"

namespace idisp::display {

struct DeployOptions {
    bool clean = false;
    bool dry_run = false;
    bool verify = true;
};

/// What was done or, in a dry run, would be.
struct DeployResult {
    std::size_t bitmaps_sent = 0;
    std::size_t bitmaps_reused = 0;
    std::size_t bytes = 0;
    bool config_sent = false;
    bool verified = false;
    std::vector<BitmapNumber> missing_bitmaps; ///< Named by number in the layout, and not on the display.
};

/// Sends what the display lacks, and reads it back.
DeployResult deploy(Client& client, const Content& content, const DeployOptions& options);

/// What a deploy to a display with nothing on it would do.
DeployResult deploy_to_empty(const Content& content);

} // namespace idisp::display
