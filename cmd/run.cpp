#include "cli/texts.hpp"
#include "commands.hpp"
#include "idisp/os/process.hpp"
#include "idisp/run/mqtt/connection.hpp"
#include "idisp/run/state/state_file.hpp"
#include "idisp/serial/address.hpp"
#include "redeployer.hpp"

#include <clocale>

namespace idisp::cli {
namespace {

struct PanelPorts {
    os::Path main;
    std::optional<os::Path> pc = {}; ///< To deploy to. It may be the main one as well.
};

PanelPorts ports_of_panel(Context& context) {
    const Arguments& args = context.args;
    if (!protocol_of(args).has_layouts)
        return {.main = choose_port(context, PortRole::ext)};
    const auto ext = args.value_or_variable("ext-port", "IDISP_EXT_PORT");
    if (!ext) {
        const os::Path only = choose_port(context, PortRole::pc);
        context.note("only the PC port is named, so there are events but no texts; add --ext-port");
        return {.main = only, .pc = only};
    }
    const auto pc = named_port(args, PortRole::pc);
    if (pc && is_same_port(*pc, *ext))
        return {.main = *ext};
    return {.main = *ext, .pc = pc};
}

std::optional<mqtt::Access> broker_of(const Arguments& args) {
    const std::optional<std::string> address = args.value_or_variable("mqtt", "IDISP_MQTT");
    if (!address && (args.flag("mqtt-ca") || args.flag("mqtt-password-file")))
        throw bad_input("no broker is named", "add --mqtt mqtt://HOST");
    if (!address)
        return std::nullopt;
    mqtt::Access access = mqtt::parse_address(*address);
    const std::optional<os::Path> password_file = args.value("mqtt-password-file");
    if (password_file && access.user.empty())
        throw bad_input("a password needs a user", "name one, as in mqtt://USER@HOST");
    access.password = password_file ? mqtt::read_password(*password_file) : os::variable("IDISP_MQTT_PASSWORD");
    if (args.flag("mqtt-ca") && !access.uses_tls)
        throw bad_input("--mqtt-ca has no use without TLS", "start the broker's address with mqtts://");
    if (access.uses_tls)
        access.authority = args.value_or_variable("mqtt-ca", "IDISP_MQTT_CA");
    if (access.authority)
        mqtt::check_authority(*access.authority);
    mqtt::load_library();
    return access;
}

Options broker_options() {
    return {{"mqtt", "ADDRESS",
             "Subscribe to every source, and publish events, at mqtt[s]://[USER@]HOST[:PORT]. Default: IDISP_MQTT."},
            {"mqtt-password-file", "FILE", "The user's password is its first line. Default: IDISP_MQTT_PASSWORD."},
            {"mqtt-ca", "FILE", "For mqtts, trust this authority in place of the system's. Default: IDISP_MQTT_CA."}};
}

Status run_panel(Context& context) {
    const Arguments& args = context.args;
    const os::Path& path = args.operands[0];
    if (path == "-")
        throw bad_input("standard input is for texts", "name the layout's file");
    if (!args.after_dashes.empty())
        os::require_program(args.after_dashes.front());
    const std::optional<mqtt::Access> broker = broker_of(args);
    const PanelPorts ports = ports_of_panel(context);
    const bool has_layout = protocol_of(args).has_layouts;
    if (args.flag("watch") && has_layout && !ports.pc)
        throw bad_input("--watch deploys, which takes the Intelligent Display's PC port",
                        "name it with --port, or leave out --watch");

    std::setlocale(LC_TIME, ""); // for the names of days and months on a clock
    const os::InterruptGuard guard;
    std::optional<Redeployer> deploys;
    if (ports.pc)
        deploys.emplace(context, *ports.pc);
    const run::Names names = deploys ? deploys->names() : names_for_listening(args, path);
    run::Job job = make_job(args, names);
    job.setup.listens = true;
    job.setup.reconnect = run::Reconnect::once_it_was_open;
    job.setup.pc_port = ports.pc;
    job.setup.rank = ports.pc && *ports.pc != ports.main ? run::Rank::runs_and_reads_log : run::Rank::runs;
    job.setup.session.reply_timeout = timeout_of(args, usual_reply_timeout);
    job.listening.form = context.json() ? run::EventForm::json : run::EventForm::as_text;
    job.follows_saves = args.flag("watch") && !has_layout;
    job.broker = broker;
    job.setup.broker = broker ? broker->key() : "";
    job.program = args.after_dashes;
    if (job.program.empty())
        job.input = os::Handle::input;
    std::optional<run::StateFile> state_file;
    if (const std::optional<os::Path> state_path = args.value("state"))
        job.state_file = &state_file.emplace(*state_path, context);
    PortOpener opener(context, PortRole::ext, true);
    opener.port = ports.main;
    return run_without_waiting(context, job, opener, deploys ? &*deploys : nullptr);
}

} // namespace

Group run_group() {
    return Group::of(
        {"run",
         "LAYOUT [-- PROGRAM...]",
         "Deploy a layout, and keep its panel alive.",
         "Events are lines of NAME or NAME VALUE, and texts are lines of TARGET TEXT. PROGRAM reads the events and "
         "prints the texts, and its exit status becomes this command's. Without one, they are on standard output "
         "and input. Values are put back after a reset, a pulled cable, a deploy or a screen change, and other "
         "idisp commands can use the display meanwhile. With only an ext port, nothing is deployed. For the "
         "other displays, LAYOUT is a file of names.",
         Options{{"watch", "", "Deploy again, or read the file of names again, on every save."},
                 {"clean-if-needed", "", "Delete all bitmaps if there is no room, or a slider's look has changed."},
                 {"state", "FILE", "Keep values, toggles and charts in this file for the next run."}} +
             broker_options() + pacing_options() + globals({"ext-port"}) + display_options() +
             globals({"firmware", "protocol", "byte-order", "codepage"}),
         {"idisp run layout.json -- echo status Ready"},
         run_panel});
}

} // namespace idisp::cli
