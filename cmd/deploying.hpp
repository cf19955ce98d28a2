#pragma once

#include "cli/connect.hpp"
#include "idisp/layout/compile.hpp"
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
/// A simulator that was started without a firmware takes on the layout's. One that runs another gets a warning.
void tell_simulator_of_firmware(Context& context, const Line& line, const layout::Compiled& compiled);
/// Deploys the layout that is the first operand, and tells running commands of it.
intelligent::DeployResult deploy_once(Context& context, DisplayLink& link, const layout::Compiled& compiled,
                                      intelligent::DeployOptions options);
/// Of missing bitmaps, and of a board that needs a reset.
void warn_of_flaws(Context& context, const os::Path& port, const intelligent::DeployResult& result);
std::string reset_warning(const os::Path& port);
/// "sent the screens (120 bytes), verified".
std::string describe_result(const intelligent::DeployResult& result, bool dry_run);
/// Prints the outcomes, and returns the status of the first that failed.
Status report_deploys(Context& context, const std::vector<DeployOutcome>& outcomes);

/// Deploys to all ports at once, and prints the outcomes. `announce` is called before a real deploy opens them.
Status deploy_to_ports(
    Context& context, const layout::Compiled& compiled, const std::function<void()>& announce = [] {});
Status deploy_on_every_save(Context& context);

} // namespace idisp::cli
