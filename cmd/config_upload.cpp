// `config deploy` for a display whose project is a file from the vendor's editor.
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/protocols/common/upload.hpp"

namespace idisp::cli {
namespace {

struct UploadOutcome {
    os::Path port;
    protocols::UploadResult result = {};
    std::optional<Error> error = {};
};

protocols::UploadOptions upload_options_of(Context& context, std::size_t job) {
    const Arguments& args = context.args;
    protocols::UploadOptions options{
        .baud = baud_of(args), .is_forced = args.flag("force"), .is_dry_run = args.flag("dry-run")};
    if (const auto highest = args.integer("upload-baud", lowest_baud, highest_baud))
        options.highest_baud = static_cast<Baud>(*highest);
    options.progress = [&context, job](const std::string& activity, double fraction, Duration left) {
        context.progress(job, activity, fraction, left);
    };
    options.throw_if_stopped = os::throw_if_stopped;
    return options;
}

protocols::UploadResult upload_to(Context& context, const os::Path& port, ByteView file,
                                  protocols::UploadOptions options) {
    const Line line = open_line(context, port);
    options.lag = lag_of(line);
    protocols::UploadResult result =
        protocol_of(context.args).uploader->upload(file, *line.port, SystemClock(), options);
    if (!options.is_dry_run && !result.project_baud)
        throw Error(Status::timeout, "the display has taken the whole file, but has not answered since",
                    "keep its power on until its screen shows the project or an error");
    return result;
}

Json to_json(const UploadOutcome& outcome) {
    Json json = Json::object({{"port", outcome.port}, {"ok", !outcome.error}});
    if (outcome.error) {
        json.add("error", cli::to_json(*outcome.error));
        return json;
    }
    json.add("model", outcome.result.model);
    json.add("bytes", outcome.result.bytes);
    json.add("baud", number_of(outcome.result.project_baud.value_or(outcome.result.baud)));
    return json;
}

std::string to_text(const protocols::UploadResult& result) {
    if (!result.project_baud)
        return format_text("the {} at {} baud would take the file", result.model, number_of(result.baud));
    return format_text("sent {} bytes at {} baud; the display has restarted, and answers at {} baud", result.bytes,
                       number_of(result.baud), number_of(*result.project_baud));
}

Status report_uploads(Context& context, const std::vector<UploadOutcome>& outcomes) {
    Status status = Status::done;
    Json displays = Json::array();
    std::string text;
    for (const UploadOutcome& outcome : outcomes) {
        displays.push(to_json(outcome));
        if (!outcome.error) {
            text += printable(outcome.port + ": " + to_text(outcome.result)) + "\n";
            continue;
        }
        context.complain(outcomes.size() > 1 ? outcome.error->about(outcome.port) : *outcome.error);
        status = status == Status::done ? outcome.error->status() : status;
    }
    const bool is_dry_run = context.args.flag("dry-run");
    context.result(Json::object({{"ok", status == Status::done}, {"dry_run", is_dry_run}, {"displays", displays}}),
                   context.args.flag("quiet") ? "" : text);
    return status;
}

} // namespace

Options upload_options() {
    return {
        {"upload-baud", "RATE", "Nextion: upload at no more than this. Default: the highest that works."},
        {"force", "", "Nextion: upload even if the file seems damaged, or the display is another or is not found."}};
}

Status upload_project(Context& context) {
    const Arguments& args = context.args;
    const protocols::Uploader& uploader = *protocol_of(args).uploader;
    for (const char* option : {"watch", "check", "clean", "clean-if-needed", "no-verify", "strict"})
        if (args.flag(option))
            throw bad_input(format_text("--{} is for layouts, and not for a {} file", option, uploader.suffix),
                            "leave it out");
    const os::Path& path = args.operands.front();
    const Bytes file = os::read_file(path, uploader.largest_file);
    if (!args.flag("force"))
        concerning(os::input_name(path), [&] { uploader.check(file); });

    std::vector<UploadOutcome> outcomes;
    for (const os::Path& port : chosen_ports(context))
        outcomes.push_back({port});
    const os::InterruptGuard guard;
    os::for_each_index(outcomes.size(), outcomes.size(), [&](std::size_t job) {
        try {
            outcomes[job].result = upload_to(context, outcomes[job].port, file, upload_options_of(context, job));
        } catch (const Error& error) {
            outcomes[job].error = error;
        }
        context.end_progress(job);
    });
    return report_uploads(context, outcomes);
}

} // namespace idisp::cli
