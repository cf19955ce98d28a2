#include "cli/texts.hpp"
#include "commands.hpp"
#include "idisp/live/text_lines.hpp"

namespace idisp::cli {
namespace {

Status dry_run(Context& context, const live::Family& family, const live::SetText& request) {
    if (request.text != "-")
        return print_frames(context, family.encode(request));
    std::vector<Bytes> frames;
    live::TextLines lines(
        request.target,
        [&](const live::SetText& text) {
            frames.push_back(family.encode(text).front());
            if (!context.json())
                print_frames(context, std::exchange(frames, {}));
        },
        [](const Error& error) { throw error; });
    while (const auto bytes = os::read_some(os::Handle::input))
        lines.feed(*bytes);
    lines.finish();
    return print_frames(context, frames);
}

Status send(Context& context) {
    const live::SetText request{context.args.operands[0], context.args.operands[1]};
    const auto family = family_of(context);
    static_cast<void>(family->encode(request)); // before the port is opened
    if (context.args.flag("dry-run"))
        return dry_run(context, *family, request);

    live::Monitor monitor = make_monitor(context, false);
    monitor.reply_timeout = timeout_of(context.args, panel_timeout);
    monitor.read_texts = request.text == "-";
    monitor.target = request.target;
    if (!monitor.read_texts)
        monitor.first_text = request;
    const Status status = monitor.run(*family);
    context.result(Json::object({{"ok", status == Status::done}}));
    return status;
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
            send};
}

} // namespace idisp::cli
