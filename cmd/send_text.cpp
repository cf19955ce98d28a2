#include "cli/texts.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/text_lines.hpp"

namespace idisp::cli {
namespace {

using SharedTargets = std::shared_ptr<const panel::Targets>;

SharedTargets targets_of_job(const run::Job& job) {
    return run::targets_for(*job.setup.protocol, job.setup.settings, job.setup.names);
}

panel::TextWarning warnings_to(Context& context) {
    return panel::once_for_each_kind([&context](const std::string& message) { context.warn(message); });
}

void take_messages(panel::Panel& panel, std::vector<Bytes>& frames) {
    while (const std::optional<panel::Message> message = panel.take({}, {}))
        frames.push_back(message->bytes);
}

void read_to_end(os::Handle input, panel::TextLines& lines) {
    while (const auto bytes = os::read_some(input))
        lines.feed(*bytes, os::now());
    lines.finish();
}

/// Prints each text's message as soon as its line has come.
Status dry_run(Context& context, const SharedTargets& targets, const panel::Line& request) {
    panel::Panel panel(targets);
    const panel::TextWarning warn = warnings_to(context);
    std::vector<Bytes> frames;
    Status status = Status::done;
    const auto accept = [&](const panel::Line& text) {
        panel.set(text, {}, {warn});
        take_messages(panel, frames);
        if (!context.json())
            print_frames(context, std::exchange(frames, {}));
    };
    const auto refuse = [&](const Error& error) {
        context.complain(error);
        status = error.status();
    };
    panel::TextLines lines(request.target, accept, refuse);
    if (request.text == "-")
        read_to_end(os::Handle::input, lines);
    else
        accept(request);
    return print_frames(context, frames, status);
}

/// Not so for a chart, which adds a point, or for a source, whose next line may lack a field.
bool replaces_the_last(const panel::Targets& targets, const panel::Line& line) {
    const std::vector<panel::Delivery> deliveries = deliveries_in(line, targets, panel::ignore_warning);
    if (deliveries.size() != 1 || !deliveries.front().topic.empty())
        return false;
    const panel::Value& value = deliveries.front().value;
    const panel::Widget* widget = targets.find(value.target).widget;
    return widget == nullptr || widget->keeps() != panel::Keeps::points;
}

struct CheckedLines {
    /// The newest for each target, in the order in which the targets first appear, and all for a chart or a source.
    std::vector<panel::Line> texts;
    std::size_t wrong = 0;
};

/// Reports the first wrong lines.
CheckedLines read_checked(Context& context, const os::Path& path, os::Handle input, const SharedTargets& targets) {
    constexpr std::size_t most_shown = 20;
    std::vector<panel::Line> texts;
    std::map<std::vector<panel::Place>, std::size_t> positions;
    std::size_t wrong = 0;
    panel::Panel trial(targets);
    panel::TextLines lines(
        std::nullopt,
        [&](panel::Line text) {
            const std::vector<panel::Place> places = trial.set(text, {});
            const bool replaces_last = replaces_the_last(*targets, text);
            const std::size_t position =
                replaces_last ? positions.emplace(places, texts.size()).first->second : texts.size();
            if (!replaces_last)
                positions.erase(places);
            texts.resize(std::max(texts.size(), position + 1));
            texts[position] = std::move(text);
        },
        [&](const Error& error) {
            if (++wrong <= most_shown)
                context.complain(error.about(format_text("{}:{}", os::input_name(path), lines.line_number())));
        });
    read_to_end(input, lines);
    return {.texts = std::move(texts), .wrong = wrong};
}

Status send_many(Context& context) {
    const os::Path path = context.args.operands.empty() ? "-" : context.args.operands[0];
    run::Job job = make_job(context.args, given_names(context.args));
    const os::Descriptor input = os::open_input(path);
    const bool is_file = os::is_regular_file(input.handle());
    const bool is_dry_run = context.args.flag("dry-run");
    if (!is_file && !is_dry_run) {
        job.input = input.handle();
        return send_job(context, std::move(job), PortRole::ext);
    }

    const SharedTargets targets = targets_of_job(job);
    CheckedLines lines = read_checked(context, path, input.handle(), targets);
    if (is_file && lines.wrong > 0)
        throw bad_input(
            format_text("{} has {}; nothing was sent", os::input_name(path), counted(lines.wrong, "wrong line")),
            "each line is a target, a space and a text");
    if (!is_dry_run) {
        job.first_values = std::move(lines.texts);
        return send_job(context, std::move(job), PortRole::ext);
    }
    panel::Panel panel(targets);
    const panel::TextWarning warn = warnings_to(context);
    for (const panel::Line& text : lines.texts)
        panel.set(text, {}, {warn});
    std::vector<Bytes> frames;
    take_messages(panel, frames);
    return print_frames(context, frames, lines.wrong > 0 ? Status::bad_input : Status::done);
}

} // namespace

Status send_operands(Context& context, PortRole role) {
    const panel::Line request{context.args.operands[0], context.args.operands[1]};
    run::Job job = make_job(context.args, given_names(context.args));
    const SharedTargets targets = targets_of_job(job);
    const bool follows = request.text == "-";
    // Mistakes are found before the port is opened.
    if (!follows)
        panel::Panel(targets).set(request, {});
    else if (targets->sources().fed_by(request.target).empty())
        static_cast<void>(targets->find(request.target));
    if (context.args.flag("dry-run"))
        return dry_run(context, targets, request);
    job.target = request.target;
    if (follows)
        job.input = os::Handle::input;
    else
        job.first_values = {request};
    return send_job(context, std::move(job), role);
}

Command send_text() {
    return {"send text",
            "TARGET TEXT|-",
            "Set the text of a label.",
            "TARGET is an id or, with --layout, a name, or a place as in `send value`. With - each "
            "line of standard input is a text, and "
            "only the newest is sent when the display is ready for one. The Intelligent Display takes texts on its ext "
            "port, for its current screen only, "
            "and never answers.",
            Options{dry_run_option()} + live_options() + globals({"timeout"}),
            {"idisp send text status Running --layout layout.json",
             "seq 100 | idisp send text status - --layout layout.json", "idisp send --protocol topway text 0x80 Hello"},
            [](Context& context) { return send_operands(context, PortRole::ext); }};
}

Command send_texts() {
    return {"send texts",
            "[FILE|-]",
            "Set many labels, from lines of TARGET and TEXT.",
            "A name with spaces stands in double quotes. A file is checked whole before anything is sent. From a pipe, "
            "lines are sent as they come, "
            "and a wrong one is reported and skipped. The command ends when the input has ended and all is sent.",
            Options{dry_run_option()} + live_options() + globals({"timeout"}),
            {"echo 'status Running' | idisp send texts --layout layout.json"},
            send_many};
}

} // namespace idisp::cli
