#include "cli/connect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::cli {
namespace {

constexpr Duration usual_network_lag = 200ms;

intelligent::Timing timing_for(const Arguments& arguments, const Line& line) {
    intelligent::Timing timing = timing_of(arguments);
    if (line.instant)
        timing.byte = timing.erase = timing.margin = 0s;
    else
        timing.lag = lag_of(line);
    return timing;
}

intelligent::Observer observer_for(Context& context, std::size_t job) {
    return {[&context, job](const intelligent::Progress& progress) {
                context.progress(job, progress.activity, progress.fraction, progress.left);
            },
            [&context](const std::string& message) { context.note(message); }, os::stop_requested};
}

os::Path display_port(Context& context) {
    require_layouts(context.args);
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

std::vector<os::Path> chosen_ports(Context& context) {
    std::vector<os::Path> ports;
    for (const os::Path& port : context.args.values("port")) {
        for (const os::Path& other : ports)
            if (is_same_port(other, port))
                throw bad_input(format_text("{} and {} are the same port", other, port), "name each display once");
        ports.push_back(port);
    }
    if (ports.empty())
        ports.push_back(choose_port(context, PortRole::pc));
    return ports;
}

Baud baud_of(const Arguments& arguments) {
    return static_cast<Baud>(arguments.integer("baud", lowest_baud, highest_baud).value_or(number_of(Baud::standard)));
}

Duration timeout_of(const Arguments& arguments, Duration otherwise) {
    const auto seconds = arguments.decimal("timeout", 0.001, 1e8);
    return seconds ? from_seconds(*seconds) : otherwise;
}

intelligent::Timing timing_of(const Arguments& arguments) {
    intelligent::Timing timing;
    timing.poll = from_seconds(arguments.decimal("poll-time", 0.01, 600).value_or(to_seconds(timing.poll)));
    timing.erase = from_seconds(arguments.decimal("erase-time", 0, 600).value_or(to_seconds(timing.erase)));
    timing.timeout = timeout_of(arguments, std::max(timing.timeout, 3 * (timing.poll + timing.erase)));
    timing.byte = byte_time(baud_of(arguments));
    return timing;
}

Duration lag_of(const Line& line) {
    return network_address(line.port->name()) ? usual_network_lag : 0s;
}

WireTap trace_of(Context& context, const os::Path& port) {
    if (!context.args.flag("verbose"))
        return [](Direction, ByteView) {};
    const bool text = protocol_of(context.args).speaks_text && context.args.command->name != "stream";
    const std::string prefix = context.args.values("port").size() > 1 ? port + " " : "";
    return [&context, text, prefix, start = os::now()](Direction direction, ByteView bytes) {
        context.trace(format_text("{}{:8.3f} {} {}", prefix, to_seconds(os::now() - start),
                                  direction == Direction::sent ? '>' : '<',
                                  text ? std::string(as_text(bytes)) : to_hex(bytes, " ")));
    };
}

Line open_line(Context& context, const os::Path& path, Stay stay, bool listens) {
    const Time deadline = context.args.flag("timeout") ? os::now() + timeout_of(context.args, {}) : never;
    run::Turn turn = run::await_turn(path, deadline, [&context](const std::string& message) { context.note(message); });
    if (turn.passthrough)
        return {.turn = {},
                .port = tap_port(std::move(turn.passthrough), trace_of(context, path)),
                .instant = turn.state.is_instant,
                .simulator = turn.state.simulator,
                .is_passthrough = true};
    simulator::OpenPort opened = simulator::attach(open_port(path, baud_of(context.args)), listens);
    return {.turn = stay == Stay::brief ? std::move(turn.lock_socket) : os::Descriptor(),
            .port = tap_port(std::move(opened.port), trace_of(context, path)),
            .instant = opened.is_instant,
            .simulator = opened.simulator};
}

DisplayLink::DisplayLink(Context& context, const os::Path& path, std::size_t job, Stay stay)
    : context_(context), job_(job), line_(keeping_deploys_alive(open_line(context, path, stay))),
      flasher_(*line_.port, clock_, timing_for(context.args, line_), observer_for(context, job)) {
    flasher_.expect({1, 0});
}

Line DisplayLink::keeping_deploys_alive(Line line) {
    line.port = tap_port(std::move(line.port), [this](Direction, ByteView) {
        if (announcer_)
            announcer_->keep_alive(os::now());
    });
    return line;
}

void DisplayLink::begin_deploy(run::Names names) {
    announcer_.emplace(line_.port->name(), std::move(names), os::now());
}

void DisplayLink::change_names(run::Names names) {
    if (announcer_)
        announcer_->change_names(std::move(names));
}

void DisplayLink::screens_are_in_place(const intelligent::Config& screens) {
    if (announcer_)
        announcer_->screens_are_in_place(screens, os::now());
}

DisplayLink::DisplayLink(Context& context) : DisplayLink(context, display_port(context)) {}

std::shared_ptr<const protocols::Dialect> dialect_of(const Arguments& arguments) {
    require_protocol(arguments, &protocols::ProtocolInfo::has_names);
    return protocol_of(arguments).dialect(protocol_settings_of(arguments));
}

Bytes perform(Context& context, const protocols::Dialect& dialect, ByteView frames) {
    const os::InterruptGuard guard;
    const Duration timeout = timeout_of(context.args, usual_reply_timeout);
    const Line line = open_line(context, choose_port(context, PortRole::pc));
    line.port->discard_input();
    const auto session = dialect.start_session(
        {.port = line.port->name(), .reply_timeout = timeout, .byte_time = byte_time(baud_of(context.args))});
    return perform_on(*line.port, SystemClock(), *session, frames);
}

const protocols::ProtocolInfo& panel_protocol_of(const Arguments& arguments) {
    const protocols::ProtocolInfo& protocol = protocol_of(arguments);
    if (!protocol.has_panel())
        throw bad_input(format_text("the {} protocol has no `{}`", protocol.name, arguments.command->name),
                        "it has only `idisp stream`, whose --text shows characters");
    return protocol;
}

run::Names names_in_file(const Arguments& arguments, const os::Path& path) {
    return run::read_names(panel_protocol_of(arguments), protocol_settings_of(arguments), path,
                           arguments.value("firmware").value_or(""));
}

run::Names names_for_listening(const Arguments& arguments, const os::Path& path) {
    run::Names names = names_in_file(arguments, path);
    Source source(path, as_bytes(names.text));
    if (names.measures.sliders.empty() || !names.firmware.empty() || layout::read_layout(source).firmware != nullptr)
        return names;
    const auto names_on = [&](std::string_view firmware) {
        return run::read_names(protocol_of(arguments), {}, path, std::string(firmware));
    };
    const auto needs_correcting = [](layout::SliderTrack track) {
        const layout::SliderScale scale{
            .left = track.left, .length = track.length, .reach = track.reach, .skewed = true};
        return scale.start() != 0 || scale.span() != 100;
    };
    const std::vector<layout::SliderTrack> tracks = names_on(intelligent::published_firmware.name).measures.sliders;
    if (std::none_of(tracks.begin(), tracks.end(), needs_correcting))
        return names;
    const std::string simulated = simulator::firmware_behind(named_port(arguments, PortRole::ext).value_or(""));
    if (simulated.empty())
        throw firmware_is_needed(path + " names no firmware, and the values of its sliders depend on that");
    return names_on(simulated);
}

run::Names given_names(const Arguments& arguments) {
    const auto path = arguments.value("layout");
    return path ? names_in_file(arguments, *path) : run::Names();
}

protocols::NamesFile names_file_of(const Arguments& arguments) {
    const auto path = arguments.value("layout");
    const protocols::ProtocolInfo& protocol = protocol_of(arguments);
    if (!path || protocol.dialect == nullptr)
        return {};
    Source source = layout::open_layout(*path);
    return protocols::read_names(source, protocol.name, *protocol.dialect(protocol_settings_of(arguments)));
}

} // namespace idisp::cli
