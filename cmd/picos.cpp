#include "commands.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/picos/files.hpp"

#include <set>

namespace idisp::cli {
namespace {

using picos::StoredImage;

std::string list_of(const std::vector<int>& pages) {
    Words numbers;
    for (const int page : pages)
        numbers.push_back(std::to_string(page));
    return join(numbers, ",");
}

/// An .lcd file as one image, or a dump as its images.
struct Contents {
    std::optional<picos::Eeprom> eeprom;
    std::vector<StoredImage> images;

    explicit Contents(const Arguments& args) {
        const os::Path& path = args.operands[0];
        Bytes file = os::read_file(path, picos::max_dump_bytes);
        if (!picos::is_lcd_file(file)) {
            images = eeprom.emplace(picos::open_eeprom(path, std::move(file), picos_area(args))).images();
            return;
        }
        concerning(os::input_name(path), [&] { images.push_back({0, {}, picos::decode_lcd(file), {}}); });
    }
};

Status info(Context& context) {
    const Contents contents(context.args);
    Json images = Json::array();
    std::vector<Words> rows{{"LABEL", "SIZE", contents.eeprom ? "PAGES" : "", ""}};
    std::size_t damaged = 0;
    for (const StoredImage& stored : contents.images) {
        const picos::LcdImage& image = stored.image;
        rows.push_back({image.label.text(), to_text(image.size), list_of(stored.pages),
                        stored.damage.empty() ? "" : "damaged: " + stored.damage});
        Json& json = images.push(Json::object({{"label", image.label.text()},
                                               {"label_hex", to_hex(image.label.bytes)},
                                               {"width", image.size.width},
                                               {"height", image.size.height}}));
        if (contents.eeprom)
            json.add("pages", Json::array_of(stored.pages));
        if (!stored.damage.empty())
            json.add("damage", stored.damage);
        damaged += stored.damage.empty() ? 0 : 1;
    }
    Json json = Json::object({{"format", contents.eeprom ? "eeprom" : "lcd"}, {"images", images}});
    std::string text = table(rows);
    if (contents.eeprom) {
        const std::vector<int> free = contents.eeprom->free_pages();
        const std::vector<int> foreign = contents.eeprom->foreign_pages();
        json.add("free_pages", Json::array_of(free));
        json.add("foreign_pages", Json::array_of(foreign));
        text += format_text("{} free, {} with other data\n", counted(free.size(), "page"), foreign.size());
    }
    context.result(json, text);
    if (damaged > 0)
        throw bad_input(
            format_text("{} has {}", os::input_name(context.args.operands[0]), counted(damaged, "damaged image")),
            "`idisp picos purge` removes one");
    return Status::done;
}

/// One image to a file, or all of them into a folder.
Status write_images(Context& context, std::string_view suffix, Bytes (*encode)(const picos::LcdImage&)) {
    const Words& operands = context.args.operands;
    const Contents contents(context.args);
    const os::Path output = context.output_path();
    const bool into_folder = output.ends_with('/') || os::is_folder(output);
    const std::vector<StoredImage> chosen =
        operands.size() > 1 ? std::vector{picos::find_image(contents.images, operands[1])} : contents.images;
    if (chosen.empty())
        throw bad_input(os::input_name(operands[0]) + " has no images", "check --first-page and --pages");
    if (chosen.size() > 1 && !into_folder)
        throw bad_input(format_text("{} has {}", os::input_name(operands[0]), counted(chosen.size(), "image")),
                        "give the label of one, as `idisp picos info` lists them, or a folder as -o DIR/");
    Context::refuse_terminal(output);

    std::vector<os::FileContents> files;
    std::set<std::string> names;
    Json written = Json::array();
    for (const StoredImage& stored : chosen) { // a label may hold anything, so it is made harmless as a name
        const std::string name = identifier_part(stored.image.label.text());
        os::Path path = into_folder ? os::join_path(output, name + std::string(suffix)) : output;
        if (into_folder && (name.empty() || !names.insert(name).second))
            path =
                os::join_path(output, format_text("{}-{}{}", name.empty() ? "page" : name, stored.first_page, suffix));
        files.push_back({path, encode(picos::whole_image(stored))});
        written.push(path);
    }
    if (into_folder)
        os::make_folders(output);
    os::write_files(files);
    return context.succeed({{"outputs", written}});
}

Status decode(Context& context) {
    return write_images(context, ".png", [](const picos::LcdImage& image) { return encode_png(image.to_image()); });
}

Status extract(Context& context) {
    return write_images(context, ".lcd", picos::encode_lcd);
}

Status preview_scene(Context& context) {
    const os::Path& path = context.args.operands[0];
    const os::Path output = context.output_path();
    Context::refuse_terminal(output);
    Source source(os::input_name(path), os::read_file(path, max_json_bytes));
    os::write_file(output, encode_png(picos::render_scene(source, os::folder_of(path))));
    context.warn(source.diagnostics());
    return context.succeed({{"output", output}});
}

} // namespace

Group picos_group() {
    Commands commands = picos_editors();
    const Commands readers{
        {"picos info",
         "FILE",
         "List the images in an .lcd file or an EEPROM dump.",
         "It names what is damaged, and then exits with status 2.",
         picos_area_options(),
         {"idisp picos info eeprom.bin"},
         info},
        {"picos decode",
         "FILE [LABEL]",
         "Turn an .lcd file, or an image in an EEPROM dump, into a PNG.",
         "Without a label, all of a dump's images go into a folder.",
         Options{output_option("PNG|DIR", "Where to write. Default: standard output.")} + picos_area_options(),
         {"idisp picos decode logo.lcd -o decoded.png", "idisp picos decode eeprom.bin -o decoded/"},
         decode},
        {"picos extract",
         "EEPROM [LABEL]",
         "Copy an image out of an EEPROM dump as an .lcd file.",
         "Without a label, all of them go into a folder.",
         Options{output_option("FILE|DIR", "Where to write. Default: standard output.")} + picos_area_options(),
         {"idisp picos extract eeprom.bin logo -o extracted.lcd"},
         extract},
        {"picos preview",
         "SCENE",
         "Draw a scene as a PicOS node would show it.",
         "The scene is JSON with a wallpaper or an eeprom, and objects: images, texts and menus. docs/picos.md lists "
         "its keys.",
         {output_option("PNG", "Where to write the picture.")},
         {"idisp picos preview scene.json -o scene.png"},
         preview_scene}};
    commands.insert(commands.end(), readers.begin(), readers.end());
    return {"picos", "Read, build and preview PicOS images and EEPROMs.", commands};
}

} // namespace idisp::cli
