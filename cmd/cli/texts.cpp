#include "cli/texts.hpp"

#include "idisp/base/words.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::cli {
namespace {

constexpr Duration usual_refresh = 10s;

std::optional<double> text_interval_of(const Arguments& args) {
    constexpr double longest = 3600;
    const auto variable = os::variable("IDISP_TEXT_INTERVAL");
    if (variable && !args.flag("text-interval"))
        return parse_decimal(*variable, 0, longest, "IDISP_TEXT_INTERVAL");
    return args.decimal("text-interval", 0, longest);
}

/// The PC port of the display whose ext port is named. IDISP_PORT counts only beside IDISP_EXT_PORT: an --ext-port by
/// itself may be another display's.
std::optional<os::Path> pc_port_beside_ext(const Arguments& args) {
    const auto ext = named_port(args, PortRole::ext);
    auto pc = named_port(args, PortRole::pc);
    if (!ext || !pc || is_same_port(*ext, *pc))
        return std::nullopt;
    if (!args.flag("port") && !is_same_port(*ext, os::variable("IDISP_EXT_PORT").value_or("")))
        return std::nullopt;
    return pc;
}

} // namespace

Options pacing_options() {
    return {{"text-interval", "SECONDS",
             "A fixed time between messages. Default: with both ports, the display's own pace. With only the ext port, "
             "IDISP_TEXT_INTERVAL or 1.6. For the other displays, 0."},
            {"refresh", "SECONDS",
             "How often unchanged texts are repeated; 0 is never. Default: 10; 0 for the other displays, except in "
             "`run`."}};
}

Options live_options() {
    return Options{{"layout", "FILE", "Take names, and the widths to pad texts to, from this layout or file of names."},
                   {"reconnect", "", "Wait for a port that is unplugged to return."}} +
           pacing_options() + globals({"ext-port", "port", "baud", "protocol", "byte-order", "codepage", "crc"});
}

run::Job make_job(const Arguments& args, run::Names names) {
    run::Setup setup{
        .protocol = &panel_protocol_of(args), .settings = protocol_settings_of(args), .names = std::move(names)};
    if (const auto refresh = args.decimal("refresh", 0, 1e6))
        setup.refresh = from_seconds(*refresh);
    if (setup.protocol->has_layouts || args.command->name == "run")
        setup.usual_refresh = usual_refresh;
    if (setup.protocol->has_layouts)
        setup.pc_port = pc_port_beside_ext(args);
    if (args.flag("reconnect"))
        setup.reconnect = run::Reconnect::always;
    if (args.flag("timeout"))
        setup.patience = timeout_of(args, {});
    if (const auto interval = text_interval_of(args))
        setup.session.interval = from_seconds(*interval);
    setup.session.byte_time = byte_time(baud_of(args));
    setup.session.interval_is_fixed = args.flag("text-interval");
    setup.session.port_is_certain = args.flag("ext-port") || (!args.flag("port") && os::variable("IDISP_EXT_PORT"));
    return {.setup = std::move(setup)};
}

run::Opening PortOpener::open(const os::Path& path, run::Side side) {
    const WireTap trace = side == run::Side::main ? trace_of(context_, path) : WireTap();
    return run::Opening::in_a_thread([path, trace, baud = baud_, listens = listens_] {
        simulator::OpenPort opened = simulator::attach(open_port(path, baud), false);
        if (!listens)
            opened.port->discard_input();
        if (trace)
            opened.port = tap_port(std::move(opened.port), trace);
        return opened;
    });
}

Status run_without_waiting(Context& context, const run::Job& job, run::Opener& opener, run::LayoutDeployer* deployer) {
    context.never_wait_for(os::Handle::errors);
    if (job.setup.listens)
        context.never_wait_for(os::Handle::output);
    return run_job(job, opener, context, deployer);
}

Status send_job(Context& context, run::Job job, PortRole role) {
    job.setup.session.reply_timeout = timeout_of(context.args, usual_reply_timeout);
    PortOpener opener(context, role, false);
    const Status status = run_without_waiting(context, job, opener);
    context.result(Json::object({{"ok", status == Status::done}}));
    return status;
}

} // namespace idisp::cli
