#include "cli/texts.hpp"

#include "idisp/base/format.hpp"
#include "idisp/families/intelligent_display.hpp"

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

} // namespace

Options live_options() {
    return Options{{"layout", "FILE", "Take names, and the widths to pad texts to, from this layout."},
                   {"reconnect", "", "Wait for a port that is unplugged to return."},
                   {"text-interval", "SECONDS",
                    "The time between messages. Default: IDISP_TEXT_INTERVAL, or 1.6; 0 for WINSTAR and TOPWAY."},
                   {"refresh", "SECONDS",
                    "How often unchanged texts are repeated; 0 is never. Default: 10; 0 for WINSTAR and TOPWAY."}} +
           globals({"ext-port", "port", "baud", "protocol", "byte-order", "codepage"});
}

live::Monitor make_monitor(Context& context, bool listens) {
    const Arguments& args = context.args;
    const bool slow = protocol_of(args).polls_for_texts;
    const auto interval = text_interval_of(args);
    const double refresh = args.decimal("refresh", 0, 1e6).value_or(slow ? default_refresh : 0);
    const bool named_as_ext = args.flag("ext-port") || (!args.flag("port") && os::variable("IDISP_EXT_PORT"));
    const auto instant = std::make_shared<bool>(false);
    const auto path = std::make_shared<std::optional<os::Path>>();

    live::Monitor monitor;
    monitor.open = [&context, listens, instant, path] {
        if (!*path)
            *path = choose_port(context, PortRole::ext);
        Line line = open_line(context, path->value_or(""), listens);
        if (!listens)
            line.port->discard_input();
        *instant = line.instant;
        return std::move(line.port);
    };
    monitor.reconnect = args.flag("reconnect");
    monitor.pacing = [=] {
        return live::Pacing{
            from_seconds(interval.value_or(slow && !*instant ? to_seconds(families::default_text_interval) : 0)),
            from_seconds(refresh)};
    };
    monitor.least_time = [=]() -> Duration {
        return !slow || named_as_ext ? 0s : *instant ? 100ms : time_to_hear_a_poll;
    };
    monitor.notice = [&context](const std::string& message) { context.note(message); };
    monitor.warn = [&context](const std::string& message) { context.warn(message); };
    monitor.complain = [&context](const Error& error) { context.complain(error); };
    return monitor;
}

} // namespace idisp::cli
