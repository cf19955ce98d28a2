#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::cli {
namespace {

layout::Scene load_scene(Context& context, Words& images) {
    const os::Path& path = context.args.operands[0];
    Source source = layout::open_layout_or_stream(path);
    if (intelligent::looks_like_stream(source.text()))
        return layout::Scene::of(intelligent::parse_stream(source), firmware_or_spec(context.args));
    if (protocols::options_named_in(source))
        throw bad_input(source.name() + " is a file of names, which has no screens to draw",
                        "`idisp sim --web --layout FILE` shows its values");
    layout::Compiled compiled = layout::compile(
        source, os::folder_of(path),
        {.firmware = firmware_of(context.args), .images = &images, .keep_going = context.args.flag("watch")});
    context.warn(compiled.warnings);
    if (const std::size_t errors = source.count(Severity::error); errors > 0)
        context.warn(format_text("{} has {}; what is wrong is left out of the picture", source.name(),
                                 counted(errors, "error")));
    return layout::Scene::of(std::move(compiled));
}

void set_texts(Context& context, layout::Scene& scene) {
    if (context.args.flag("no-samples") || context.args.flag("text"))
        scene.shows_samples = false;
    for (const std::string& given : context.args.values("text")) {
        const std::size_t equals = given.find('=');
        if (equals == std::string::npos)
            throw bad_input(format_text("--text cannot be {}", quote(given)), "write NAME=TEXT, such as temp=21.5");
        scene.show_text(given.substr(0, equals), panel::without_terminal_codes(given.substr(equals + 1)),
                        [&](const std::string&, const std::string& message) { context.warn(message); });
    }
}

/// Leaves the files that the picture depends on in `images`, also when it fails.
Json draw(Context& context, const os::Output& output, Words& images) {
    layout::Scene scene = load_scene(context, images);
    set_texts(context, scene);
    if (const auto font_file = context.args.value("font");
        font_file && std::find(images.begin(), images.end(), *font_file) == images.end())
        images.push_back(*font_file);
    const Font font = font_of(context.args);
    const auto screen = context.args.value("screen");
    const Bitmap picture = screen ? render_screen(scene, scene.find_screen(*screen), font) : render_sheet(scene, font);
    Context::refuse_terminal(output.path());
    os::write_file(output, encode_screenshot(picture));
    return Json::object(
        {{"ok", true}, {"output", output.path()}, {"width", picture.width()}, {"height", picture.height()}});
}

Status watch(Context& context, const os::Output& output) {
    if (output.path() == "-" || context.args.operands[0] == "-")
        throw bad_input("--watch needs files to read and write", "name the layout, and the picture with -o");
    os::record_input(context.args.operands[0], os::Purpose::plain); // no later save can mend a clash with this one
    const os::InterruptGuard guard;
    const auto draw_again = [&](Words& inputs) {
        draw(context, output, inputs);
        context.note(format_text("wrote {}; watching for changes", output.path()));
    };
    os::FileWatch files(context.args.operands[0], draw_again, [&](const Error& error) { context.complain(error); });
    while (!os::stop_requested()) {
        files.step();
        os::sleep_unless_signalled(files.due() - os::now());
    }
    return Status::done;
}

Status preview(Context& context) {
    const os::Output output = context.output_path();
    if (context.args.flag("watch"))
        return watch(context, output);
    Words images;
    context.result(draw(context, output, images));
    return Status::done;
}

} // namespace

Command config_preview() {
    return {"config preview",
            "LAYOUT|STREAM",
            "Draw a layout's screens as the display will.",
            "Interactive labels show their sample. A picture that is given by its number on the display is drawn as a "
            "grey pattern, since idisp does not have its pixels.",
            Options{output_option("PNG", "Where to write the picture."),
                    {"screen", "N|NAME", "Draw only this screen, at 480x320. Default: all, side by side."},
                    {"no-samples", "", "Leave live labels empty, as they are after a deploy."},
                    {"text", "NAME=TEXT", "Show this in a live label, and leave the others empty.", 0, {}, true},
                    font_option(),
                    {"watch", "", "Draw again whenever the layout or an image changes, until Ctrl-C."}} +
                globals({"firmware"}),
            {"idisp config preview layout.json -o preview.png",
             "idisp config preview layout.json --screen home -o home.png"},
            preview};
}

} // namespace idisp::cli
