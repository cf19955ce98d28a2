#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/cost.hpp"

#include <cmath>
#include <numeric>

namespace idisp::cli {
namespace {

Status init(Context& context) {
    const os::Path folder = context.args.operands.empty() ? "" : context.args.operands[0];
    const os::Path path = folder.ends_with(".json") ? folder : os::join_path(folder, "layout.json");
    if (os::exists(path))
        throw bad_input(format_text("{} exists already", path), "name another folder, or remove the file");
    if (!os::folder_of(path).empty())
        os::make_folders(os::folder_of(path));
    const intelligent::Firmware* firmware = firmware_of(context.args);
    os::write_file(path,
                   as_bytes(layout::starter_layout(firmware != nullptr ? *firmware : intelligent::published_firmware)));
    context.result(Json::object({{"ok", true}, {"layout", path}}), printable(path) + "\n");
    context.note(format_text("to click on it in a browser: idisp sim --web --layout {}", shell_word(path)));
    return Status::done;
}

std::string costliest_bitmaps(const layout::Compiled& compiled) {
    constexpr std::size_t most_shown = 12;
    const std::vector<Bitmap>& bitmaps = compiled.content.bitmaps;
    std::vector<std::size_t> order(bitmaps.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return bitmaps[a].size().area() > bitmaps[b].size().area(); });
    std::vector<Words> rows{{"SECONDS", "BITMAP", "FOR"}};
    Duration rest{};
    for (const std::size_t i : order) {
        const Duration time = intelligent::upload_time(bitmaps[i].size());
        if (rows.size() <= most_shown)
            rows.push_back(
                {format_text("{:.1f}", to_seconds(time)), to_text(bitmaps[i].size()), compiled.bitmap_uses[i]});
        else
            rest += time;
    }
    if (bitmaps.size() > most_shown)
        rows.push_back(
            {format_text("{:.1f}", to_seconds(rest)), "", counted(bitmaps.size() - most_shown, "smaller bitmap")});
    return table(rows);
}

Status check(Context& context) {
    const layout::Compiled compiled = compile_layout(context);
    std::size_t objects = 0;
    for (const auto& screen : compiled.content.screens)
        objects += screen.size();
    const auto seconds = std::lround(to_seconds(intelligent::first_deploy_time(compiled.content)));
    context.summary(Json::object({{"ok", true},
                                  {"firmware", compiled.firmware->name},
                                  {"screens", compiled.content.screens.size()},
                                  {"objects", objects},
                                  {"bitmaps", compiled.content.bitmaps.size()},
                                  {"first_deploy_seconds", seconds},
                                  {"diagnostics", to_json(compiled.warnings)}}),
                    format_text("{}: {}, {} and {} for firmware {}; a first deploy takes about {} s",
                                os::input_name(context.args.operands[0]),
                                counted(compiled.content.screens.size(), "screen"), counted(objects, "object"),
                                counted(compiled.content.bitmaps.size(), "bitmap"), compiled.firmware->name, seconds));
    if (context.args.flag("verbose") && !context.json() && !compiled.content.bitmaps.empty())
        context.print(costliest_bitmaps(compiled));
    return Status::done;
}

} // namespace

Option strict_option() {
    return {"strict", "", "Treat warnings as errors."};
}

layout::Compiled compile_layout(Context& context, std::vector<os::Path>* images) {
    const os::Path& path = context.args.operands.front();
    Source source = layout::open_layout(path);
    layout::Compiled compiled =
        layout::compile(source, os::folder_of(path), {firmware_of(context.args), context.args.flag("strict"), images});
    context.warn(compiled.warnings);
    return compiled;
}

Group config_group() {
    return {"config",
            "Check, compile, preview and deploy screen layouts.",
            {{"config init",
              "[DIR]",
              "Write a two-screen layout to start from.",
              "It is called layout.json, and needs no images.",
              {firmware_option("The firmware that it names. Default: 2022-05, the published one.")},
              {"idisp config init panel"},
              init},
             {"config check",
              "LAYOUT",
              "Report all of a layout's errors and warnings.",
              "It also says how long a first deploy will take, and with -v which bitmaps take longest.",
              Options{strict_option()} + globals({"firmware"}),
              {"idisp config check layout.json --strict"},
              check},
             config_compile(),
             config_preview(),
             config_deploy(),
             config_decompile(),
             config_pull()}};
}

} // namespace idisp::cli
