#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/driver/driver.hpp"
#include "idisp/layout/write/write.hpp"

namespace idisp::cli {
namespace {

/// What one run makes.
struct Products {
    std::vector<os::FileContents> files;
    Words inputs;
    std::vector<Diagnostic> warnings;
    std::size_t stream_size = 0;
    std::size_t bitmaps = 0;
};

os::Path header_beside(const os::Path& driver) {
    if (!driver.ends_with(".c") && !driver.ends_with(".cpp"))
        throw bad_input(format_text("the driver {} is not the name of a C file", quote(driver)),
                        "give one such as panel.c, and panel.h is written beside it");
    return driver.substr(0, driver.rfind('.')) + ".h";
}

driver::Options driver_options(const Arguments& args, const os::Path& path) {
    using driver::Options;
    return {.header_name = os::file_name(header_beside(path)),
            .text_room = args.integer("text-room", Options::least_text_room, Options::most_text_room)
                             .value_or(Options::usual_text_room)};
}

/// An unchanged file keeps its time, so that nothing is compiled again for it.
void add_driver(Context& context, const driver::Driver& driver, const os::Path& path, Products& products) {
    products.files.push_back({path, to_bytes(driver.source), os::IfUnchanged::keep});
    products.files.push_back({header_beside(path), to_bytes(driver.header), os::IfUnchanged::keep});
    for (const std::string& note : driver.notes)
        context.note(note);
}

void add_stream(Context& context, const layout::Compiled& compiled, Products& products) {
    const Arguments& args = context.args;
    const int first = args.integer("first-bitmap", 0, intelligent::max_bitmaps - 1).value_or(0);
    const auto stream =
        to_stream(compiled.content, static_cast<intelligent::BitmapNumber>(first), args.flag("with-bitmaps"));
    const os::Path output = context.output_path();
    Bytes bytes = to_bytes(intelligent::encode(stream));
    if (output == "-" && os::is_terminal(os::Handle::output)) // where bare CRs would show only the last line
        std::replace(bytes.begin(), bytes.end(), '\r', '\n');
    products.stream_size = bytes.size();
    products.files.push_back({output, std::move(bytes)});
    for (const intelligent::BitmapNumber number : foreign_bitmaps(compiled.content))
        if (const int own = number_of(number) - first; own >= 0 && own < count_of(compiled.content.bitmaps))
            context.warn(format_text(
                R"("bitmap": {} is also the number that one of the layout's images gets; --first-bitmap numbers them from elsewhere)",
                number_of(number)));
}

/// Firmware that has only the header takes a slider's values as the display reports them.
void check_sliders_for_header(const layout::Compiled& compiled) {
    for (const layout::SymbolTable::Screen& screen : compiled.symbols.screens())
        for (const layout::Symbol& object : screen.objects)
            if (object.slider && object.slider->reports_100_at_left_end())
                throw bad_input(
                    format_text("the slider {} reports 100 at its left end, and a header cannot correct that",
                                quote(object.name_or_id())),
                    "move or resize it as the warning says, or use --driver, which corrects its values");
}

/// The display's firmware decides what sliders report, and how a screenbutton gets to a screen other than the next.
void check_firmware_for_driver(const layout::Compiled& compiled) {
    if (compiled.firmware_is_named)
        return;
    const std::vector<layout::SymbolTable::Screen>& screens = compiled.symbols.screens();
    for (const layout::SymbolTable::Screen& screen : screens) {
        for (const layout::Symbol& object : screen.objects) {
            const int next_screen = static_cast<int>((object.screen + 1) % screens.size());
            if (object.slider || object.leads_to.value_or(next_screen) != next_screen)
                throw firmware_is_needed(
                    format_text("the layout names no firmware, and the {} {} works differently on each", object.type,
                                quote(object.name_or_id())));
        }
    }
}

Products from_layout(Context& context, Source& source) {
    const Arguments& args = context.args;
    Products products;
    const layout::Compiled compiled = compile_layout(context, source, &products.inputs);
    products.warnings = compiled.warnings;
    products.bitmaps = compiled.content.bitmaps.size();
    if (args.flag("driver"))
        check_firmware_for_driver(compiled);
    else if (args.flag("header"))
        check_sliders_for_header(compiled);
    if (args.flag("output") || !args.flag("driver"))
        add_stream(context, compiled, products);
    if (const auto header = args.value("header"))
        products.files.push_back({*header, to_bytes(layout::id_header(compiled)), os::IfUnchanged::keep});
    if (const auto path = args.value("driver"))
        add_driver(context, driver::for_layout(compiled.symbols, driver_options(args, *path)), *path, products);
    return products;
}

Products from_names(Context& context, Source& source) {
    const Arguments& args = context.args;
    const std::optional<std::string> path = args.value("driver");
    if (!path || args.flag("output") || args.flag("header"))
        throw bad_input(format_text("{} is a file of names, which gives no stream and no header of ids", source.name()),
                        "it compiles only to a driver: give just --driver panel.c");
    const protocols::Settings settings = read_names_file(context, source);
    Products products;
    products.warnings = source.diagnostics();
    add_driver(context, driver::for_names(protocol_of(args), settings, driver_options(args, *path)), *path, products);
    return products;
}

/// The rule is for the first output that is a file. That one is always written, or make would never find it up to date.
void add_depfile(Context& context, const os::Path& depfile, Products& products) {
    const auto is_a_file = [](const os::FileContents& file) { return file.output.path() != "-"; };
    const auto target = std::find_if(products.files.begin(), products.files.end(), is_a_file);
    if (target == products.files.end())
        throw bad_input("a depfile needs a file to make the rule for", "name the stream with -o");
    target->if_unchanged = os::IfUnchanged::write;
    const std::string rule = layout::dependency_rule(target->output.path(), products.inputs);
    products.files.push_back({depfile, to_bytes(rule)});
    for (const os::Path& input : products.inputs)
        if (!layout::old_ninja_can_read(input))
            context.warn(format_text(
                "ninja before 1.12 cannot read the name {} in a depfile, and will compile the layout every time",
                quote(input)));
}

Status compile(Context& context) {
    const os::Path& input = context.args.operands.front();
    Source source = layout::open_layout(input);
    Products products =
        take_options_from(source, context.args) ? from_names(context, source) : from_layout(context, source);
    if (input != "-")
        products.inputs.insert(products.inputs.begin(), input);
    if (const auto depfile = context.args.value("depfile"))
        add_depfile(context, *depfile, products);

    os::write_files(products.files);
    Words written;
    for (const os::FileContents& file : products.files)
        written.push_back(file.output.path());
    return context.succeed({{"outputs", Json::array_of(written)},
                            {"bytes", products.stream_size},
                            {"bitmaps", products.bitmaps},
                            {"diagnostics", to_json(products.warnings)}});
}

} // namespace

Command config_compile() {
    return {
        "config compile",
        "LAYOUT",
        "Compile a layout to a stream of the display's commands, or to a C driver.",
        "Images are numbered in order of first use, and equal pixels count once. For a driver, LAYOUT may be a file of "
        "names.",
        Options{output_option("FILE", "Where to write the stream. Default: standard output, or none with --driver."),
                {"with-bitmaps", "", "Put `delete bitmaps` and the bitmaps in front."},
                {"first-bitmap", "N", "The number of the first image. Default: 0."},
                {"header", "FILE", "Also write the named ids and screens as C constants."},
                {"driver", "FILE", "Write a driver for a microcontroller: this C file, and a header beside it."},
                {"text-room", "N",
                 "With a file of names: the most bytes of RAM that the driver has for each text. Default: 40."},
                {"depfile", "FILE", "Also write a make rule that lists the layout, its images and its fonts."},
                strict_option()} +
            globals({"firmware", "protocol", "codepage", "byte-order"}),
        {"idisp config compile layout.json --with-bitmaps -o layout.stream --header ids.h",
         "idisp config compile layout.json --driver panel.c"},
        compile};
}

} // namespace idisp::cli
