#include "cli/texts.hpp"

#include "idisp/base/format.hpp"

namespace idisp::cli {
namespace {

/// A little over the display's estimated second, so that no backlog builds up if it is slower.
constexpr double default_text_interval = 1.6;

/// The PC port gives itself away with a line at every poll.
constexpr Duration time_to_hear_a_poll = 2300ms;

} // namespace

Options live_options() {
    return Options{
               {"layout", "FILE", "Take names, and the widths to pad texts to, from this layout."},
               {"reconnect", "", "Wait for a port that is unplugged to return."},
               {"text-interval", "SECONDS", "The time between texts. Default: 1.6, and 0 for WINSTAR and TOPWAY."}} +
           globals({"ext-port", "port", "baud", "protocol", "byte-order", "codepage"});
}

live::Monitor make_monitor(Context& context, bool listens) {
    const Arguments& args = context.args;
    const bool slow = protocol_of(args).polls_for_texts;
    const auto interval = args.decimal("text-interval", 0, 3600);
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
    monitor.text_interval = [=] {
        return from_seconds(interval.value_or(slow && !*instant ? default_text_interval : 0));
    };
    monitor.least_time = [=]() -> Duration {
        return !slow || named_as_ext ? 0s : *instant ? 100ms : time_to_hear_a_poll;
    };
    monitor.notice = [&context](const std::string& message) { context.note(message); };
    monitor.complain = [&context](const Error& error) { context.complain(error); };
    return monitor;
}

} // namespace idisp::cli
