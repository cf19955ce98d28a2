#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/display/deploy.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

struct Outcome {
    os::Path port;
    display::DeployResult result = {};
    std::optional<Error> error = {};
};

std::string describe(const display::DeployResult& result, bool dry_run) {
    const std::string checked = result.verified ? ", verified" : "";
    if (result.bitmaps_sent == 0 && !result.config_sent)
        return "up to date" + checked;
    Words sent;
    if (result.bitmaps_sent > 0)
        sent.push_back(counted(result.bitmaps_sent, "bitmap"));
    if (result.config_sent)
        sent.emplace_back("the screens");
    return format_text("{} {} ({} bytes){}{}", dry_run ? "would send" : "sent", join(sent, " and "), result.bytes,
                       result.bitmaps_reused > 0 ? ", reusing " + counted(result.bitmaps_reused, "bitmap") : "",
                       checked);
}

Json to_json(const Outcome& outcome) {
    Json json = Json::object({{"port", outcome.port}, {"ok", !outcome.error}});
    if (outcome.error) {
        json.add("error", cli::to_json(*outcome.error));
        return json;
    }
    json.add("bitmaps_sent", outcome.result.bitmaps_sent);
    json.add("bitmaps_reused", outcome.result.bitmaps_reused);
    json.add("config_sent", outcome.result.config_sent);
    json.add("bytes", outcome.result.bytes);
    json.add("verified", outcome.result.verified);
    return json;
}

/// None only for a dry run that has no display to ask.
std::vector<Outcome> choose_ports(Context& context, bool dry_run) {
    std::vector<Outcome> outcomes;
    for (const os::Path& port : context.args.values("port")) {
        for (const Outcome& other : outcomes)
            if (os::absolute_path(other.port) == os::absolute_path(port))
                throw bad_input(format_text("{} and {} are the same port", other.port, port), "name each display once");
        outcomes.push_back({port});
    }
    try {
        if (outcomes.empty())
            outcomes.push_back({choose_port(context, PortRole::pc)});
    } catch (const Error&) {
        if (!dry_run)
            throw;
    }
    return outcomes;
}

Status report(Context& context, const std::vector<Outcome>& outcomes, bool dry_run) {
    Status status = Status::done;
    Json displays = Json::array();
    std::string text;
    for (const Outcome& outcome : outcomes) {
        displays.push(to_json(outcome));
        if (outcome.error) {
            context.complain(outcomes.size() > 1 ? outcome.error->about(outcome.port) : *outcome.error);
            status = status == Status::done ? outcome.error->status() : status;
        }
        if (!outcome.error || outcomes.size() > 1)
            text +=
                printable(outcome.port + ": " + (outcome.error ? "failed" : describe(outcome.result, dry_run))) + "\n";
        for (const display::BitmapNumber number : outcome.result.missing_bitmaps)
            context.warn(
                format_text("the layout uses bitmap {}, which was not on {}", number_of(number), outcome.port));
    }
    context.result(Json::object({{"ok", status == Status::done}, {"dry_run", dry_run}, {"displays", displays}}),
                   context.args.flag("quiet") ? "" : text);
    return status;
}

Status deploy(Context& context) {
    require_protocol(context.args, Protocol::idisplay);
    const display::DeployOptions options{context.args.flag("clean"), context.args.flag("dry-run"),
                                         !context.args.flag("no-verify")};
    const layout::Compiled compiled = compile_layout(context);
    std::vector<Outcome> outcomes = choose_ports(context, options.dry_run);
    if (outcomes.empty())
        return report(context, {{"an empty display", display::deploy_to_empty(compiled.content)}}, true);

    const os::InterruptGuard guard;
    os::for_each_index(outcomes.size(), outcomes.size(), [&](std::size_t i) {
        try {
            DisplayLink link(context, outcomes[i].port, i);
            const std::string& simulated = link.line().firmware;
            const bool named = context.args.flag("firmware") || compiled.layout.firmware != nullptr;
            if (named && !simulated.empty() && simulated != compiled.firmware->name)
                context.warn(format_text(
                    "the layout is for firmware {0}, but the simulator runs {1}; start it with --firmware {0}",
                    compiled.firmware->name, simulated));
            outcomes[i].result = display::deploy(link.client(), compiled.content, options);
        } catch (const Error& error) {
            outcomes[i].error = error;
        }
    });
    return report(context, outcomes, options.dry_run);
}

} // namespace

Command config_deploy() {
    Options port_options = display_options();
    port_options.front().repeats = true;
    return {
        "config deploy",
        "LAYOUT",
        "Put a layout and its images on the display, and read them back.",
        "Only what the display lacks is sent; it keeps the record itself, so any PC can continue. Several ports are "
        "served in parallel, and the exit "
        "status is that of the first that failed.",
        Options{{"clean", "", "Delete all bitmaps first. A new board needs this."},
                {"dry-run", "", "Ask the display what it has, and say what would be sent."},
                {"no-verify", "", "Do not read anything back."},
                strict_option()} +
            globals({"firmware"}) + port_options,
        {"idisp config deploy layout.json", "idisp config deploy layout.json --clean -p /dev/ttyUSB0 -p /dev/ttyUSB2"},
        deploy};
}

} // namespace idisp::cli
