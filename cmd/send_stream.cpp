#include "cli/connect.hpp"
#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::cli {
namespace {

using intelligent::Verb;

Report play(intelligent::Client& client, const intelligent::Command& command, const intelligent::Firmware& firmware) {
    switch (command.verb) {
    case Verb::bitmap: {
        const int number = number_of(client.upload(command.bitmap));
        return {Json::object({{"number", number}}), format_text("{}\n", number)};
    }
    case Verb::report_screens:
        return describe(client.report_screens(), firmware);
    case Verb::report_bitmaps:
    case Verb::hex_report_bitmaps:
        return describe(client.report_bitmaps(command.verb == Verb::hex_report_bitmaps),
                        command.verb == Verb::hex_report_bitmaps);
    case Verb::config:
        client.configure(command.config);
        break;
    case Verb::delete_bitmaps:
        client.delete_bitmaps();
        break;
    }
    return {Json::object(), ""};
}

Status send(Context& context) {
    require_protocol(context.args, Protocol::idisplay);
    const intelligent::Stream stream = read_stream(context.args.operands[0]);
    intelligent::refuse_overfilling(stream);
    std::vector<Bytes> frames;
    intelligent::Work work;
    for (const intelligent::Command& command : stream) {
        if (context.args.flag("dry-run"))
            frames.push_back(to_bytes(intelligent::encode(command)));
        if (command.verb == Verb::bitmap)
            work.add(command.bitmap.size());
        else
            work.add(command.config);
    }
    if (context.args.flag("dry-run"))
        return print_frames(context, frames);

    DisplayLink link(context);
    link.client().expect(work);
    link.begin_deploy({});
    Json results = Json::array();
    for (std::size_t done = 0; done < stream.size(); ++done) {
        try {
            Report report = play(link.client(), stream[done], firmware_or_spec(context.args));
            if (stream[done].verb == Verb::config)
                link.screens_are_in_place(stream[done].config);
            report.json.add("command", word_of(stream[done].verb));
            results.push(std::move(report.json));
            if (!context.json())
                context.print(report.text);
        } catch (const Error& error) {
            throw error.after(format_text("{} of {} carried out", done, counted(stream.size(), "command")));
        }
    }
    const auto is_config = [](const intelligent::Command& command) { return command.verb == Verb::config; };
    const auto last_config = std::find_if(stream.rbegin(), stream.rend(), is_config);
    const bool needs_reset =
        last_config != stream.rend() && lacks_screen(last_config->config, link.client().current_screen());
    if (needs_reset)
        context.warn(reset_warning(link.line().port->name()));
    context.result(Json::object({{"ok", true}, {"commands", results}, {"needs_reset", needs_reset}}));
    return Status::done;
}

} // namespace

Command send_stream() {
    return {
        "send stream",
        "FILE",
        "Send a file of the Intelligent Display's commands, no faster than it takes them.",
        "The whole file is checked before the first byte is sent. Bitmap numbers and reports are printed as they come.",
        Options{dry_run_option()} + display_options(),
        {"idisp send stream layout.stream"},
        send};
}

} // namespace idisp::cli
