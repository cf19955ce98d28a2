#include "cli/connect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/families/settings.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

display::Timing timing_for(const Arguments& arguments, const Line& line) {
    display::Timing timing = timing_of(arguments);
    if (line.instant)
        timing.byte = timing.erase = timing.margin = 0s;
    return timing;
}

display::Observer observer_for(Context& context, std::size_t job) {
    return {[&context, job](const display::Progress& progress) {
                context.progress(job, progress.activity, progress.fraction, progress.left);
            },
            [&context](const std::string& message) { context.note(message); }, os::stop_requested};
}

os::Path display_port(Context& context) {
    require_protocol(context.args, Protocol::idisplay);
    return choose_port(context, PortRole::pc);
}

} // namespace

std::optional<os::Path> named_port(const Arguments& arguments, PortRole role) {
    const bool ext = role == PortRole::ext;
    for (const auto& path : {ext ? arguments.value("ext-port") : std::nullopt, arguments.value("port"),
                             ext ? os::variable("IDISP_EXT_PORT") : std::nullopt, os::variable("IDISP_PORT")})
        if (path)
            return path;
    return std::nullopt;
}

os::Path choose_port(Context& context, PortRole role) {
    if (auto path = named_port(context.args, role))
        return std::move(*path);
    const PortInfo port = only_usb_port(list_ports());
    context.note(format_text("using {} ({})", port.path, port.description));
    return port.path;
}

Baud baud_of(const Arguments& arguments) {
    return static_cast<Baud>(arguments.integer("baud", 300, 12'000'000).value_or(number_of(Baud::standard)));
}

Duration timeout_of(const Arguments& arguments, Duration otherwise) {
    const auto seconds = arguments.decimal("timeout", 0.001, 1e8);
    return seconds ? from_seconds(*seconds) : otherwise;
}

display::Timing timing_of(const Arguments& arguments) {
    display::Timing timing;
    timing.poll = from_seconds(arguments.decimal("poll-time", 0.01, 600).value_or(to_seconds(timing.poll)));
    timing.erase = from_seconds(arguments.decimal("erase-time", 0, 600).value_or(to_seconds(timing.erase)));
    timing.timeout = timeout_of(arguments, std::max(timing.timeout, 3 * (timing.poll + timing.erase)));
    timing.byte = byte_time(baud_of(arguments));
    return timing;
}

Line open_line(Context& context, const os::Path& path, bool listens) {
    Line line = host::attach(open_port(path, baud_of(context.args)), listens);
    if (!context.args.flag("verbose"))
        return line;
    const bool text = protocol_of(context.args).speaks_text && context.args.command->name != "stream";
    const std::string prefix = context.args.values("port").size() > 1 ? path + " " : "";
    line.port = tap_port(std::move(line.port),
                         [&context, text, prefix, start = os::now()](Direction direction, ByteView bytes) {
                             context.trace(format_text("{}{:8.3f} {} {}", prefix, to_seconds(os::now() - start),
                                                       direction == Direction::sent ? '>' : '<',
                                                       text ? std::string(as_text(bytes)) : to_hex(bytes, " ")));
                         });
    return line;
}

DisplayLink::DisplayLink(Context& context, const os::Path& path, std::size_t job)
    : context_(context), job_(job), line_(open_line(context, path)),
      client_(*line_.port, clock_, timing_for(context.args, line_), observer_for(context, job)) {
    client_.expect({1, 0});
}

DisplayLink::DisplayLink(Context& context) : DisplayLink(context, display_port(context)) {}

PanelLink::PanelLink(Context& context)
    : timeout_(timeout_of(context.args, panel_timeout)), line_(open_line(context, choose_port(context, PortRole::pc))) {
    line_.port->discard_input();
}

std::unique_ptr<live::Family> family_of(Context& context) {
    const families::ProtocolInfo& protocol = protocol_of(context.args);
    const auto path = context.args.value("layout");
    if (protocol.family == nullptr)
        throw bad_input(format_text("the {} protocol has no `{}`", protocol.name, context.args.command->name),
                        "it has only `idisp stream`, whose --text shows characters");
    if (path && !protocol.has_layouts)
        throw bad_input("layouts are for the idisplay protocol", "leave out --layout");
    families::Settings settings = family_settings_of(context.args);
    if (path)
        settings.targets = layout::read_for_running(*path, firmware_of(context.args));
    return protocol.family(settings);
}

} // namespace idisp::cli
