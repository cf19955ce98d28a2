#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/cost.hpp"
#include "idisp/protocols/settings.hpp"

#include <cmath>
#include <numeric>

namespace idisp::cli {
namespace {

std::string starter_file(const Arguments& args) {
    const protocols::ProtocolInfo& protocol = protocol_of(args);
    if (protocol.dialect != nullptr)
        return protocols::starter_names(protocol.name, *protocol.dialect({}));
    require_layouts(args);
    const intelligent::Firmware* firmware = firmware_of(args);
    return layout::starter_layout(firmware != nullptr ? *firmware : intelligent::published_firmware);
}

Status init(Context& context) {
    const std::string text = starter_file(context.args);
    const os::Path folder = context.args.operands.empty() ? "" : context.args.operands[0];
    const char* usual_name = protocol_of(context.args).has_layouts ? "layout.json" : "names.json";
    const os::Path path = folder.ends_with(".json") ? folder : os::join_path(folder, usual_name);
    if (os::exists(path))
        throw bad_input(format_text("{} exists already", path), "name another folder, or remove the file");
    if (!os::folder_of(path).empty())
        os::make_folders(os::folder_of(path));
    os::write_file(path, as_bytes(text));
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

Status check_names(Context& context, Source& source) {
    const protocols::PlaceNames names = read_names_file(context, source).names.places;
    const protocols::ProtocolInfo& protocol = protocol_of(context.args);
    context.summary(
        Json::object({{"ok", true},
                      {"protocol", protocol.name},
                      {"targets", names.size()},
                      {"diagnostics", to_json(source.diagnostics())}}),
        format_text("{}: {} for a {} display", source.name(), counted(names.size(), "name"), protocol.name));
    return Status::done;
}

Status check(Context& context) {
    Source source = layout::open_layout(context.args.operands.front());
    if (take_options_from(source, context.args))
        return check_names(context, source);
    const layout::Compiled compiled = compile_layout(context, source, nullptr);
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

protocols::Settings read_names_file(Context& context, Source& source) {
    take_protocol_from_variable(context.args);
    const protocols::ProtocolInfo& protocol = protocol_of(context.args);
    if (protocol.dialect == nullptr)
        throw bad_input(
            format_text("{} is a file of names, and the {} protocol has none", source.name(), protocol.name),
            R"(give it a "protocol": )" + join(protocols::protocol_names(&protocols::ProtocolInfo::has_names), " or "));
    protocols::Settings settings = protocol_settings_of(context.args);
    settings.names = protocols::read_names(source, protocol.name, *protocol.dialect(settings));
    source.throw_if_failed(context.args.flag("strict"));
    context.warn(source.diagnostics());
    return settings;
}

layout::Compiled compile_layout(Context& context, Source& source, std::vector<os::Path>* images) {
    layout::Compiled compiled = layout::compile(source, os::folder_of(context.args.operands.front()),
                                                {firmware_of(context.args), context.args.flag("strict"), images});
    context.warn(compiled.warnings);
    return compiled;
}

Group config_group() {
    return {"config",
            "Check, compile, preview and deploy screen layouts.",
            {{"config init",
              "[DIR]",
              "Write a two-screen layout, or a file of names, to start from.",
              "It is called layout.json, and needs no images. For a display with a file of names it is names.json.",
              {firmware_option("The firmware that it names. Default: 2022-05, the published one."),
               {"protocol", "NAME", "The kind of display. Default: idisplay.", 0, protocols::protocol_names()}},
              {"idisp config init panel", "idisp config init --protocol topway meter"},
              init},
             {"config check",
              "LAYOUT",
              "Report all errors and warnings of a layout or a file of names.",
              "For a layout it also says how long a first deploy will take, and with -v which bitmaps take longest.",
              Options{strict_option()} + globals({"firmware", "protocol", "codepage"}),
              {"idisp config check layout.json --strict"},
              check},
             config_compile(),
             config_preview(),
             config_deploy(),
             config_decompile(),
             config_pull()}};
}

} // namespace idisp::cli
