#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/words.hpp"

namespace idisp::cli {
namespace {

/// The layout is JSON itself, so --json changes nothing unless it goes to a file.
Status write_layout(Context& context, const layout::Stored& stored) {
    const std::string text = layout::decompile(stored, firmware_of(context.args));
    if (context.args.value("output").value_or("-") == "-") {
        context.print(text);
        return Status::done;
    }
    const os::Path output = context.output_path();
    os::write_file(output, as_bytes(text));
    return context.succeed({{"output", output}});
}

Status decompile(Context& context) {
    const layout::Stored stored = layout::Stored::after(read_stream(context.args.operands[0]));
    if (!stored.bitmaps.empty())
        context.note(
            "the stream's bitmaps are written out in the layout; `config compile --with-bitmaps` gives them back");
    return write_layout(context, stored);
}

Status pull(Context& context) {
    intelligent::ScreenReport report = DisplayLink(context).flasher().report_screens();
    if (!report.gap.empty())
        throw Error(Status::refused, "the display does not report its screens whole: " + report.gap,
                    "`idisp report screens` shows what there is");
    if (report.config.empty())
        throw Error(Status::refused, "the display has no screens", "`idisp config init` writes a layout to start from");
    return write_layout(context, {{}, std::move(report.config)});
}

Options layout_output() {
    return Options{output_option("FILE", "Where to write the layout. Default: standard output.")} +
           globals({"firmware"});
}

} // namespace

intelligent::Stream read_stream(const os::Path& path) {
    Source source(os::input_name(path), os::read_file(path, intelligent::max_stream_bytes));
    if (trim(source.text()).starts_with('{') || trim(source.text()).starts_with("//"))
        throw bad_input(source.name() + " is a layout, not a stream",
                        "`idisp config deploy` sends it, and `idisp config compile` makes a stream of it");
    return intelligent::parse_stream(source);
}

Command config_decompile() {
    return {"config decompile",
            "STREAM",
            "Turn a stream into an equivalent layout.",
            "",
            layout_output(),
            {"idisp config decompile layout.stream -o again.json"},
            decompile};
}

Command config_pull() {
    return {"config pull",
            "",
            "Read the display's screens as a layout.",
            "Bitmaps stay on the display, which does not give them back, and are named by number.",
            layout_output() + display_options(),
            {"idisp config pull -o pulled.json"},
            pull};
}

} // namespace idisp::cli
