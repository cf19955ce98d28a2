#include "cli/connect.hpp"
#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/protocols/common/upload.hpp"
#include "idisp/protocols/intelligent/deploy.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

Json to_json(const DeployOutcome& outcome, Status status) {
    Json json = Json::object({{"port", outcome.port}, {"ok", status == Status::done}});
    if (outcome.error) {
        json.add("error", cli::to_json(*outcome.error));
        return json;
    }
    json.add("bitmaps_sent", outcome.result.bitmaps_sent);
    json.add("bitmaps_reused", outcome.result.bitmaps_reused);
    json.add("config_sent", outcome.result.config_sent);
    json.add("bytes", outcome.result.bytes);
    json.add("verified", outcome.result.verified);
    json.add("cleaned", outcome.result.cleaned);
    json.add("needs_reset", outcome.result.needs_reset);
    return json;
}

/// None only for a dry run that has no display to ask.
std::vector<DeployOutcome> choose_ports(Context& context) {
    std::vector<DeployOutcome> outcomes;
    try {
        for (const os::Path& port : chosen_ports(context))
            outcomes.push_back({port});
    } catch (const Error&) {
        if (!context.args.flag("dry-run") || context.args.flag("check") || context.args.flag("port"))
            throw;
    }
    return outcomes;
}

/// A simulator that was started without a firmware takes on the layout's. One that runs another gets a warning.
void tell_simulator_of_firmware(Context& context, const Line& line, const layout::Compiled& compiled) {
    if (line.simulator.empty())
        return;
    const std::string wanted(compiled.firmware->name);
    const std::string running = simulator::request(line.simulator, {"firmware", wanted, "now"}, 30s);
    if (compiled.firmware_is_named && !running.empty() && running != wanted)
        context.warn(format_text("the layout is for firmware {}, but the simulator was started with --firmware {}",
                                 wanted, running));
}

bool is_dry_run(const Arguments& args) {
    return args.flag("dry-run") || args.flag("check");
}

/// For --check, a display that holds something else has failed.
Status status_of(const DeployOutcome& outcome, const Arguments& args) {
    if (outcome.error)
        return outcome.error->status();
    const intelligent::DeployResult& result = outcome.result;
    const bool differs = result.bitmaps_sent > 0 || result.config_sent || !result.missing_bitmaps.empty();
    return args.flag("check") && differs ? Status::refused : Status::done;
}

} // namespace

std::string describe_result(const intelligent::DeployResult& result, bool dry_run) {
    std::string checked = result.verified ? ", verified" : "";
    if (result.needs_reset)
        checked += dry_run ? "; the board would need a reset" : "; the board needs a reset";
    if (result.bitmaps_sent == 0 && !result.config_sent)
        return "up to date" + checked;
    Words sent;
    if (result.bitmaps_sent > 0)
        sent.push_back(counted(result.bitmaps_sent, "bitmap"));
    if (result.config_sent)
        sent.emplace_back("the screens");
    const char* deleted = !result.cleaned ? ""
                          : dry_run       ? "would delete all bitmaps, and "
                                          : "deleted all bitmaps, and ";
    return format_text(
        "{}{} {} ({} bytes){}{}", deleted, dry_run ? "would send" : "sent", join(sent, " and "), result.bytes,
        result.bitmaps_reused > 0 ? ", reusing " + counted(result.bitmaps_reused, "bitmap") : "", checked);
}

void warn_of_flaws(Context& context, const os::Path& port, const intelligent::DeployResult& result) {
    for (const intelligent::BitmapNumber number : result.missing_bitmaps)
        context.warn(format_text("the layout uses bitmap {}, which was not on {}", number_of(number), port));
    if (result.needs_reset)
        context.warn(reset_warning(port));
}

std::string reset_warning(const os::Path& port) {
    return format_text(
        "the display on {} is on a screen that the new ones lack, so it stays orange and takes no touch; "
        "reset the board",
        port);
}

Status report_deploys(Context& context, const std::vector<DeployOutcome>& outcomes) {
    const bool dry_run = is_dry_run(context.args);
    Status status = Status::done;
    Json displays = Json::array();
    std::string text;
    for (const DeployOutcome& outcome : outcomes) {
        const Status own_status = status_of(outcome, context.args);
        status = status == Status::done ? own_status : status;
        displays.push(to_json(outcome, own_status));
        if (outcome.error)
            context.complain(outcomes.size() > 1 ? outcome.error->about(outcome.port) : *outcome.error);
        if (!outcome.error || outcomes.size() > 1)
            text +=
                printable(outcome.port + ": " + (outcome.error ? "failed" : describe_result(outcome.result, dry_run))) +
                "\n";
        warn_of_flaws(context, outcome.port, outcome.result);
    }
    const Json json = Json::object({{"ok", status == Status::done}, {"dry_run", dry_run}, {"displays", displays}});
    if (context.json() && context.args.flag("watch"))
        context.print(to_text(json) + "\n");
    else
        context.result(json, context.args.flag("quiet") ? "" : text);
    return status;
}

intelligent::DeployOptions deploy_options_of(Context& context, const os::Path& port) {
    const Arguments& args = context.args;
    intelligent::DeployOptions options{args.flag("clean"), is_dry_run(args), !args.flag("no-verify")};
    const bool can_ask = os::is_terminal(os::Handle::input) && os::is_terminal(os::Handle::errors) &&
                         os::may_read(os::Handle::input) && !context.json() && !options.dry_run;
    options.may_clean = [&context, port, can_ask](const std::string& reason) {
        if (context.args.flag("check")) // so that it ends as for any other difference
            return true;
        if (!context.args.flag("clean-if-needed"))
            return can_ask &&
                   context.ask(format_text("{}: {}. Delete all bitmaps on the display, and send the layout's again?",
                                           port, reason));
        context.note(format_text("{}: {}, so all bitmaps have to be deleted", port, reason));
        return true;
    };
    if (args.command->name == "bitmap show")
        options.foresee = [&context](Duration time) {
            context.note(
                format_text("this replaces the display's screens, and takes about {:.0f} s", to_seconds(time)));
        };
    return options;
}

void prepare_deploy(Context& context, DisplayLink& link, Deployment& deployment, intelligent::DeployOptions& options) {
    const layout::Compiled& as_written = deployment.as_written();
    if (!options.dry_run) {
        if (!deployment.is_a_stream() || as_written.firmware_is_named)
            tell_simulator_of_firmware(context, link.line(), as_written);
        link.begin_deploy(deployment.names_in(as_written));
    }
    options.screens_in_place = [&link](const intelligent::Config& screens) { link.screens_are_in_place(screens); };
    options.content_for = nullptr;
    if (!deployment.asks_board())
        return;
    options.content_for = [&link, &deployment](const intelligent::Firmware& firmware) -> const intelligent::Content& {
        const layout::Compiled& compiled = deployment.for_firmware(firmware);
        link.change_names(deployment.names_in(compiled));
        return compiled.content;
    };
}

intelligent::DeployResult deploy_once(Context& context, DisplayLink& link, Deployment& deployment,
                                      intelligent::DeployOptions options) {
    prepare_deploy(context, link, deployment, options);
    return intelligent::deploy(link.flasher(), deployment.as_written().content, options);
}

Status deploy_to_ports(Context& context, Deployment& deployment) {
    std::vector<DeployOutcome> outcomes = choose_ports(context);
    if (outcomes.empty())
        return report_deploys(context,
                              {{"an empty display", intelligent::deploy_to_empty(deployment.as_written().content)}});

    const os::InterruptGuard guard;
    os::for_each_index(outcomes.size(), outcomes.size(), [&](std::size_t i) {
        try {
            const os::Path& port = outcomes[i].port;
            DisplayLink link(context, port, i);
            outcomes[i].result = deploy_once(context, link, deployment, deploy_options_of(context, port));
        } catch (const Error& error) {
            outcomes[i].error = error;
        }
    });
    return report_deploys(context, outcomes);
}

Option no_verify_option() {
    return {"no-verify", "", "Do not read anything back."};
}

Options deploy_options() {
    Options port_options = display_options();
    port_options.front().repeats = true;
    return Options{{"clean", "", "Delete all bitmaps first."},
                   {"clean-if-needed", "", "Delete them only if there is no room, or a slider's look has changed."},
                   {"dry-run", "", "Ask the display what it has, and say what would be sent."},
                   no_verify_option()} +
           globals({"firmware"}) + port_options;
}

namespace {

Status deploy(Context& context) {
    if (protocol_of(context.args).uploader != nullptr)
        return upload_project(context);
    require_protocol(context.args, [](const auto& row) { return row.has_layouts || row.uploader != nullptr; });
    for (const protocols::ProtocolInfo& other : protocols::protocols())
        if (other.uploader != nullptr &&
            has_suffix(context.args.operands.front(), {std::string(other.uploader->suffix)}))
            throw bad_input(format_text("{} is no layout", context.args.operands.front()),
                            format_text("add --protocol {}", other.name));
    for (const Option& option : upload_options())
        if (context.args.flag(option.name))
            throw bad_input(format_text("--{} is not for layouts", option.name), "leave it out");
    if (context.args.flag("check") && (context.args.flag("clean") || context.args.flag("watch")))
        throw bad_input("--check changes nothing", "leave out --clean and --watch");
    if (context.args.flag("watch"))
        return deploy_on_every_save(context);
    Deployment deployment(context, nullptr);
    return deploy_to_ports(context, deployment);
}

} // namespace

Command config_deploy() {
    return {
        "config deploy",
        "LAYOUT",
        "Put a layout and its images on the display, and read them back.",
        "Only what the display lacks is sent. The list of what it has is kept on the display, so this works from any "
        "PC. LAYOUT may also be a compiled stream. A layout that names no firmware is compiled for the one that the "
        "board has. With several ports, all are deployed to at once, and the exit status is that of the first that "
        "failed. For a Nextion, LAYOUT is a .tft file from the vendor's editor.",
        Options{{"watch", "", "Deploy again on every save, until Ctrl-C."},
                {"check", "", "Change nothing. The exit status is 0 if the display holds just this, and 1 if not."},
                strict_option()} +
            deploy_options() + globals({"protocol"}) + upload_options(),
        {"idisp config deploy layout.json", "idisp config deploy layout.json --clean -p /dev/ttyUSB0 -p /dev/ttyUSB2"},
        deploy};
}

} // namespace idisp::cli
