#pragma once

#include "cli/connect.hpp"
#include "idisp/run/loop/job.hpp"

/// What `run`, `monitor` and `send` share.
namespace idisp::cli {

Options pacing_options();
Options live_options();

/// A job that does nothing yet, for the display that the options describe.
run::Job make_job(const Arguments& args, run::Names names);

/// Opens the ports that the options name.
class PortOpener final : public run::Opener {
public:
    PortOpener(Context& context, PortRole role, bool listens)
        : context_(context), role_(role), listens_(listens), baud_(baud_of(context.args)) {}

    os::Path main_port() override { return port ? *port : choose_port(context_, role_); }
    run::Opening open(const os::Path& path, run::Side side) override;

    std::optional<os::Path> port; ///< In place of the one that the options name.

private:
    Context& context_;
    PortRole role_;
    bool listens_;
    Baud baud_;
};

/// From here on, the command does not wait for those who read what it prints.
Status run_without_waiting(Context& context, const run::Job& job, run::Opener& opener,
                           run::LayoutDeployer* deployer = nullptr);
/// For a job that only sends. Prints its result.
Status send_job(Context& context, run::Job job, PortRole role);

} // namespace idisp::cli
