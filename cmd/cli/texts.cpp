#include "cli/texts.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/live/family.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::cli {
namespace {

constexpr double default_refresh = 10;
/// Only the PC port prints a line at every poll, which is how we recognise it.
constexpr Duration time_to_hear_a_poll = 3s;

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
             "IDISP_TEXT_INTERVAL or 1.6. For WINSTAR and TOPWAY, 0."},
            {"refresh", "SECONDS",
             "How often unchanged texts are repeated; 0 is never. Default: 10; 0 for WINSTAR and TOPWAY, except in "
             "`run`."}};
}

Options live_options() {
    return Options{{"layout", "FILE", "Take names, and the widths to pad texts to, from this layout or file of names."},
                   {"reconnect", "", "Wait for a port that is unplugged to return."}} +
           pacing_options() + globals({"ext-port", "port", "baud", "protocol", "byte-order", "codepage"});
}

run::Monitor make_monitor(Context& context, std::optional<run::Names> names, bool listens) {
    const Arguments& args = context.args;
    const bool slow = protocol_of(args).polls_for_texts;
    const auto interval = text_interval_of(args);
    const bool repeats = slow || args.command->name == "run";
    const double refresh = args.decimal("refresh", 0, 1e6).value_or(repeats ? default_refresh : 0);
    const bool named_as_ext = args.flag("ext-port") || (!args.flag("port") && os::variable("IDISP_EXT_PORT"));

    run::Monitor monitor;
    monitor.protocol = protocol_of(args).name;
    monitor.family_for = [&args](const std::optional<run::Names>& used) { return family_of(args, used); };
    monitor.read_names_again = [&args, path = names ? names->path : ""] {
        os::refuse_special_file(path);
        return names_in_file(args, path);
    };
    monitor.names = std::move(names);
    monitor.choose_port = [&context] { return choose_port(context, PortRole::ext); };
    if (slow)
        monitor.pc_port = pc_port_beside_ext(args);
    monitor.open = [&context, listens](const os::Path& path, run::LineRole role) {
        simulator::Attached opened = open_directly(context, path, listens && role == run::LineRole::main);
        if (!listens)
            opened.port->discard_input();
        return run::PortAndFacts{.port = std::move(opened.port),
                                 .facts = {.instant = opened.instant, .simulator = opened.simulator}};
    };
    monitor.wrap = [&context](std::unique_ptr<Port> port) { return traced(context, std::move(port)); };
    monitor.reconnect = args.flag("reconnect");
    monitor.waits_at_first = true;
    if (args.flag("timeout"))
        monitor.patience = timeout_of(args, {});
    monitor.pacing = [=, follows_log = !args.flag("text-interval")](const run::PortFacts& facts) {
        const Duration usual = slow && !facts.instant ? intelligent::default_text_interval : 0s;
        return panel::Pacing{.interval = interval ? from_seconds(*interval) : usual,
                             .refresh = from_seconds(refresh),
                             .follows_log = follows_log};
    };
    monitor.least_time = [=](const run::PortFacts& facts) -> Duration {
        if (!slow || named_as_ext)
            return 0s;
        return facts.instant ? 100ms : time_to_hear_a_poll;
    };
    monitor.notice = [&context](const std::string& message) { context.note(message); };
    monitor.warn = [&context](const std::string& message) { context.warn(message); };
    monitor.complain = [&context](const Error& error) { context.complain(error); };
    return monitor;
}

} // namespace idisp::cli
