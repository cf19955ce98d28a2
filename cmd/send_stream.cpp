#include "cli/connect.hpp"
#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/upload.hpp"

namespace idisp::cli {
namespace {

using intelligent::Verb;

Report play(intelligent::Flasher& flasher, const intelligent::Command& command, const intelligent::Firmware& firmware,
            intelligent::Sent& sent) {
    switch (command.verb) {
    case Verb::bitmap: {
        const intelligent::BitmapNumber stored_as = flasher.upload(command.bitmap);
        sent.bitmaps[stored_as] = &command.bitmap;
        const int number = number_of(stored_as);
        return {Json::object({{"number", number}}), format_text("{}\n", number)};
    }
    case Verb::report_screens:
        return describe(flasher.report_screens(), firmware);
    case Verb::report_bitmaps:
    case Verb::hex_report_bitmaps:
        return describe(flasher.report_bitmaps(command.verb == Verb::hex_report_bitmaps),
                        command.verb == Verb::hex_report_bitmaps);
    case Verb::config:
        flasher.configure(command.config);
        sent.screens = &command.config;
        break;
    case Verb::delete_bitmaps:
        flasher.delete_bitmaps();
        sent.bitmaps.clear();
        break;
    }
    return {Json::object(), ""};
}

Status send(Context& context) {
    require_layouts(context.args);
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
    link.flasher().expect(work);
    link.begin_deploy({});
    Json results = Json::array();
    intelligent::Sent sent;
    for (std::size_t done = 0; done < stream.size(); ++done) {
        try {
            Report report = play(link.flasher(), stream[done], firmware_or_spec(context.args), sent);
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
    const bool verifies = !context.args.flag("no-verify");
    if (verifies)
        sent.read_back(link.flasher());
    const bool needs_reset = sent.screens != nullptr && lacks_screen(*sent.screens, link.flasher().current_screen());
    if (needs_reset)
        context.warn(reset_warning(link.line().port->name()));
    return context.succeed({{"commands", results}, {"verified", verifies}, {"needs_reset", needs_reset}});
}

} // namespace

Command send_stream() {
    return {"send stream",
            "FILE",
            "Send a file of the Intelligent Display's commands, no faster than it takes them.",
            "The whole file is checked before the first byte is sent, and what it stores is read back. Bitmap numbers "
            "and reports are printed as they come. `idisp config deploy` sends only what the display lacks.",
            Options{dry_run_option(), no_verify_option()} + display_options(),
            {"idisp send stream layout.stream"},
            send};
}

} // namespace idisp::cli
