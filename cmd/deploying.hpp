#pragma once

#include "cli/connect.hpp"
#include "deployment.hpp"
#include "idisp/protocols/intelligent/deploy.hpp"

/// What `config deploy`, its --watch and `bitmap show` share.
namespace idisp::cli {

/// How the deploy to one display went.
struct DeployOutcome {
    os::Path port;
    intelligent::DeployResult result = {};
    std::optional<Error> error = {};
};

/// Those that `deploy_to_ports` reads.
Options deploy_options();
intelligent::DeployOptions deploy_options_of(Context& context, const os::Path& port);
/// Readies the display, the running commands and the options for a deploy through this link.
void prepare_deploy(Context& context, DisplayLink& link, Deployment& deployment, intelligent::DeployOptions& options);
intelligent::DeployResult deploy_once(Context& context, DisplayLink& link, Deployment& deployment,
                                      intelligent::DeployOptions options);
/// Of missing bitmaps, and of a board that needs a reset.
void warn_of_flaws(Context& context, const os::Path& port, const intelligent::DeployResult& result);
std::string reset_warning(const os::Path& port);
/// "sent the screens (120 bytes), verified".
std::string describe_result(const intelligent::DeployResult& result, bool dry_run);
/// Prints the outcomes, and returns the status of the first that failed.
Status report_deploys(Context& context, const std::vector<DeployOutcome>& outcomes);

/// For a protocol with an `uploader`.
Options upload_options();
Status upload_project(Context& context);

/// Deploys to all ports at once, and prints the outcomes.
Status deploy_to_ports(Context& context, Deployment& deployment);
Status deploy_on_every_save(Context& context);

} // namespace idisp::cli
