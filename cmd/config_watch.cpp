#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/protocols/intelligent/deploy_loop.hpp"

namespace idisp::cli {

Status deploy_on_every_save(Context& context) {
    const Arguments& args = context.args;
    if (args.flag("dry-run") || args.values("port").size() > 1 || args.operands[0] == "-")
        throw bad_input("--watch deploys one file to one display",
                        "name the layout, give at most one port, and leave out --dry-run");
    os::open_input(args.operands[0]); // a wrong name is not worth waiting for
    const os::InterruptGuard guard;
    const os::Path port = choose_port(context, PortRole::pc);
    std::weak_ptr<DisplayLink> open_link;
    std::unique_ptr<Deployment> deployment;

    intelligent::DeployLoop::Owner owner;
    owner.connect = [&] {
        const auto link = std::make_shared<DisplayLink>(context, port, 0, Stay::lasting);
        open_link = link;
        return std::shared_ptr<intelligent::Flasher>(link, &link->flasher());
    };
    owner.port_is_passthrough = [&] { return open_link.lock()->line().is_passthrough; };
    owner.before_deploy = [&](intelligent::DeployOptions& options) {
        prepare_deploy(context, *open_link.lock(), *deployment, options);
    };
    owner.deployed = [&](const intelligent::DeployResult& result) {
        context.end_progress(0);
        report_deploys(context, {{.port = port, .result = result}});
        context.note("watching for changes; Ctrl-C ends");
    };
    owner.refused = [&](const Error& error) { report_deploys(context, {{.port = port, .error = error}}); };
    owner.notice = [&](const std::string& message) { context.note(message); };
    intelligent::DeployLoop loop(owner, deploy_options_of(context, port));

    const auto compile_again = [&](Words& inputs) {
        deployment = std::make_unique<Deployment>(context, &inputs);
        loop.want(deployment->as_written().content);
    };
    const auto complain = [&](const Error& error) {
        context.complain(error);
        context.note("waiting for the next save");
    };
    os::FileWatch files(args.operands[0], compile_again, complain);
    while (!os::stop_requested()) {
        files.step();
        if (!loop.has_port())
            os::sleep_unless_signalled(250ms);
        loop.step(files.due());
        if (const auto link = open_link.lock())
            link->end_deploy();
    }
    return Status::done;
}

} // namespace idisp::cli
