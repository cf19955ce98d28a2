#include "cli/texts.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/panel/text_queue.hpp"

namespace idisp::cli {
namespace {

panel::TextQueue unpaced_queue(Context& context, const panel::Family& family) {
    return {family, {}, [&context](const std::string& message) { context.warn(message); }};
}

void take_messages(panel::TextQueue& queue, const panel::Family& family, std::vector<Bytes>& frames) {
    while (queue.has_changes())
        frames.push_back(family.message(queue.take({})));
}

void read_to_end(os::Handle input, panel::TextLines& lines) {
    while (const auto bytes = os::read_some(input))
        lines.feed(*bytes, os::now());
    lines.finish();
}

/// Prints each text's message as soon as its line has come.
Status dry_run(Context& context, const panel::Family& family, const panel::SetText& request) {
    panel::TextQueue queue = unpaced_queue(context, family);
    std::vector<Bytes> frames;
    Status status = Status::done;
    const auto accept = [&](const panel::SetText& text) {
        queue.submit(text);
        take_messages(queue, family, frames);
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

Status send_with(Context& context, run::Monitor monitor) {
    monitor.reply_timeout = timeout_of(context.args, usual_reply_timeout);
    const Status status = monitor.run();
    context.result(Json::object({{"ok", status == Status::done}}));
    return status;
}

Status send_one(Context& context) {
    const panel::SetText request{context.args.operands[0], context.args.operands[1]};
    const auto names = given_names(context.args);
    const auto family = family_of(context.args, names);
    const bool follows = request.text == "-";
    panel::TextQueue(*family, {}).submit({request.target, follows ? "" : request.text}); // before the port is opened
    if (context.args.flag("dry-run"))
        return dry_run(context, *family, request);
    run::Monitor monitor = make_monitor(context, names, false);
    monitor.read_texts = follows;
    monitor.target = request.target;
    if (!follows)
        monitor.first_texts = {request};
    return send_with(context, std::move(monitor));
}

struct CheckedLines {
    /// The newest for each target, in the order in which the targets first appear, and all for a chart or a source.
    std::vector<panel::SetText> texts;
    std::size_t wrong = 0;
};

/// Reports the first wrong lines.
CheckedLines read_checked(Context& context, const os::Path& path, os::Handle input, const panel::Family& family) {
    constexpr std::size_t most_shown = 20;
    std::vector<panel::SetText> texts;
    std::map<std::vector<panel::Place>, std::size_t> positions;
    std::size_t wrong = 0;
    panel::TextQueue trial(family, {});
    panel::TextLines lines(
        std::nullopt,
        [&](panel::SetText text) {
            const std::vector<panel::Place> places = trial.submit(text);
            panel::Memory nothing;
            const auto meant = family.interpret(text, nothing, {}, [](const std::string&, const std::string&) {});
            const bool replaces_last =
                meant.size() == 1 && meant[0].target == text.target && meant[0].text == text.text;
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
    const auto names = given_names(context.args);
    const auto family = family_of(context.args, names);
    const os::Descriptor input = os::open_input(path);
    const bool is_file = os::is_regular_file(input.handle());
    const bool is_dry_run = context.args.flag("dry-run");
    run::Monitor monitor = make_monitor(context, names, false);
    if (!is_file && !is_dry_run) {
        monitor.read_texts = true;
        monitor.input = input.handle();
        return send_with(context, std::move(monitor));
    }

    CheckedLines lines = read_checked(context, path, input.handle(), *family);
    if (is_file && lines.wrong > 0)
        throw bad_input(
            format_text("{} has {}; nothing was sent", os::input_name(path), counted(lines.wrong, "wrong line")),
            "each line is a target, a space and a text");
    if (!is_dry_run) {
        monitor.first_texts = std::move(lines.texts);
        return send_with(context, std::move(monitor));
    }
    panel::TextQueue queue = unpaced_queue(context, *family);
    for (const panel::SetText& text : lines.texts)
        queue.submit(text);
    std::vector<Bytes> frames;
    take_messages(queue, *family, frames);
    return print_frames(context, frames, lines.wrong > 0 ? Status::bad_input : Status::done);
}

} // namespace

Command send_text() {
    return {"send text",
            "TARGET TEXT|-",
            "Set the text of a label.",
            "TARGET is an id or, with --layout, a name; PAGE:OBJECT for WINSTAR; an address for TOPWAY. With - each "
            "line of standard input is a text, and "
            "only the newest is sent when the display is ready for one. The Intelligent Display takes texts on its ext "
            "port, for its current screen only, "
            "and never answers.",
            Options{dry_run_option()} + live_options() + globals({"timeout"}),
            {"idisp send text status Running --layout layout.json",
             "seq 100 | idisp send text status - --layout layout.json", "idisp send --protocol topway text 0x80 Hello"},
            send_one};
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
