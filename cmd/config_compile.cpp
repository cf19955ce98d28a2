#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/write/depfile.hpp"

namespace idisp::cli {
namespace {

Status compile(Context& context) {
    const Arguments& args = context.args;
    const auto first = static_cast<intelligent::BitmapNumber>(
        args.integer("first-bitmap", 0, intelligent::max_bitmaps - 1).value_or(0));
    Words inputs;
    const layout::Compiled compiled = compile_layout(context, &inputs);
    if (args.operands[0] != "-")
        inputs.insert(inputs.begin(), args.operands[0]);

    const os::Path output = context.output_path();
    std::vector<os::FileContents> files{
        {output, to_bytes(intelligent::encode(to_stream(compiled.content, first, args.flag("with-bitmaps"))))}};
    if (const auto header = args.value("header"))
        files.push_back({*header, to_bytes(layout::id_header(compiled))});
    if (const auto depfile = args.value("depfile")) {
        if (output == "-" && files.size() == 1)
            throw bad_input("a depfile needs a file to make the rule for", "name the stream with -o");
        files.push_back(
            {*depfile, to_bytes(layout::dependency_rule(output != "-" ? output : files[1].output.path(), inputs))});
        for (const os::Path& input : inputs)
            if (!layout::old_ninja_can_read(input))
                context.warn(format_text(
                    "ninja before 1.12 cannot read the name {} in a depfile, and will compile the layout every time",
                    quote(input)));
    }
    Words written;
    for (const os::FileContents& file : files)
        written.push_back(file.output.path());
    for (const intelligent::BitmapNumber number : foreign_bitmaps(compiled.content))
        if (const int own = number_of(number) - number_of(first); own >= 0 && own < count_of(compiled.content.bitmaps))
            context.warn(format_text(
                R"("bitmap": {} is also the number that one of the layout's images gets; --first-bitmap numbers them from elsewhere)",
                number_of(number)));
    if (output == "-" && os::is_terminal(os::Handle::output)) // where bare CRs would show only the last line
        std::replace(files[0].bytes.begin(), files[0].bytes.end(), '\r', '\n');
    os::write_files(files);
    context.result(Json::object({{"ok", true},
                                 {"outputs", Json::array_of(written)},
                                 {"bytes", files[0].bytes.size()},
                                 {"bitmaps", compiled.content.bitmaps.size()},
                                 {"diagnostics", to_json(compiled.warnings)}}));
    return Status::done;
}

} // namespace

Command config_compile() {
    return {"config compile",
            "LAYOUT",
            "Compile a layout to a stream of the display's commands.",
            "Images are numbered in order of first use, and equal pixels count once.",
            Options{output_option("FILE", "Where to write the stream. Default: standard output."),
                    {"with-bitmaps", "", "Put `delete bitmaps` and the bitmaps in front."},
                    {"first-bitmap", "N", "The number of the first image. Default: 0."},
                    {"header", "FILE", "Also write the named ids and screens as C constants."},
                    {"depfile", "FILE", "Also write a make rule that lists the layout, its images and its fonts."},
                    strict_option()} +
                globals({"firmware"}),
            {"idisp config compile layout.json --with-bitmaps -o layout.stream --header ids.h"},
            compile};
}

} // namespace idisp::cli
