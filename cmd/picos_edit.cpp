#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/folder.hpp"
#include "idisp/picos/files.hpp"

namespace idisp::cli {
namespace {

std::vector<picos::LcdImage> load_images(Context& context, std::size_t first) {
    const Arguments& args = context.args;
    std::vector<picos::LcdImage> images;
    for (const os::Path& path : with_folders_opened(std::span(args.operands).subspan(first), {".lcd"}))
        images.push_back(picos::load_lcd(path, context.decoding(image_options_of(args))));
    if (const auto label = args.value("label")) {
        if (images.size() != 1)
            throw bad_input("--label is for one image",
                            "add the images one at a time, or label them with `idisp cbm -l`");
        images[0].label = picos::Label::from_text(*label);
    }
    return images;
}

Json add_all(picos::Eeprom& eeprom, const std::vector<picos::LcdImage>& images, const Arguments& args) {
    // Real dumps keep other things in the pages below their images, also in those that are empty now.
    std::optional<int> lowest_page;
    std::multimap<picos::Label, picos::StoredImage> labelled;
    for (picos::StoredImage& stored : eeprom.images()) {
        lowest_page = lowest_page.value_or(args.flag("first-page") ? 0 : stored.first_page);
        labelled.emplace(picos::Label(stored.image.label), std::move(stored));
    }
    Json added = Json::array();
    for (const picos::LcdImage& image : images) {
        if (labelled.contains(image.label) && !args.flag("replace"))
            throw bad_input(format_text("there is an image labelled {} already, and PicOS would find only the first",
                                        quote(image.label.text())),
                            "give it another label, or use `idisp picos add --replace`");
        while (const auto old = labelled.extract(image.label))
            eeprom.purge(old.mapped());
        const std::vector<int> pages = eeprom.add(image, lowest_page.value_or(0));
        labelled.emplace(image.label, picos::StoredImage{pages.front(), pages, {image.size, image.label, {}}, {}});
        added.push(Json::object({{"label", image.label.text()}, {"pages", Json::array_of(pages)}}));
    }
    return added;
}

Status save(Context& context, const os::Path& path, const picos::Eeprom& eeprom, Json images) {
    Context::refuse_terminal(path);
    os::write_file({path, os::Purpose::editing}, eeprom.bytes());
    return context.succeed(
        {{"output", path}, {"images", std::move(images)}, {"free_pages", Json::array_of(eeprom.free_pages())}});
}

/// The dump that is being edited, unless -o names another file.
os::Path edited_path(const Context& context) {
    return context.args.flag("output") || context.args.operands[0] == "-" ? context.output_path()
                                                                          : context.args.operands[0];
}

Status pack(Context& context) {
    const os::Path output = context.output_path();
    const std::vector<picos::LcdImage> images = load_images(context, 0);
    picos::Area area = picos_area(context.args);
    if (area.pages == 0)
        for (const picos::LcdImage& image : images)
            area.pages += picos::pages_for(image.size);
    if (area.pages == 0)
        throw bad_input("there is nothing to pack", "name images, or give --pages for an empty EEPROM");
    if (area.first_page + area.pages > picos::most_pages)
        throw bad_input(format_text("the image area would end past page {}", picos::most_pages),
                        "lower --first-page or --pages");
    picos::Eeprom eeprom = picos::Eeprom::erased(area);
    Json added = add_all(eeprom, images, context.args);
    return save(context, output, eeprom, std::move(added));
}

Status add(Context& context) {
    const os::Path& path = context.args.operands[0];
    const picos::Area area = picos_area(context.args);
    Bytes dump = picos::open_eeprom(path, os::read_file(path, picos::max_dump_bytes, os::Purpose::editing), {}).bytes();
    // A file from `pack` ends where its images do, and grows to the area asked for. One from mkeeprom.tcl ends inside a
    // page.
    const int pages = area.pages > 0 ? std::min(area.first_page + area.pages, picos::most_pages) : 0;
    dump.resize(std::max(divide_up(dump.size(), picos::page_size), static_cast<std::size_t>(pages)) * picos::page_size,
                0xFF);
    picos::Eeprom eeprom(std::move(dump), area);
    Json added = add_all(eeprom, load_images(context, 1), context.args);
    return save(context, edited_path(context), eeprom, std::move(added));
}

Status purge(Context& context) {
    const Words& operands = context.args.operands;
    picos::Eeprom eeprom = picos::open_eeprom(
        operands[0], os::read_file(operands[0], picos::max_dump_bytes, os::Purpose::editing), picos_area(context.args));
    Json purged = Json::array();
    std::vector<picos::StoredImage> images = eeprom.images();
    for (std::size_t i = 1; i < operands.size(); ++i) {
        const picos::StoredImage stored = picos::find_image(images, operands[i]);
        std::erase_if(images, [&](const picos::StoredImage& other) { return other.first_page == stored.first_page; });
        eeprom.purge(stored);
        purged.push(Json::object({{"label", stored.image.label.text()}, {"pages", Json::array_of(stored.pages)}}));
    }
    return save(context, edited_path(context), eeprom, std::move(purged));
}

} // namespace

Options picos_area_options() {
    return {{"first-page", "N", "The first 8 KiB page of the image area. Default: 0."},
            {"pages", "N", "The pages in the image area. Default: all to the end."}};
}

picos::Area picos_area(const Arguments& args) {
    return {args.integer("first-page", 0, picos::most_pages - 1).value_or(0),
            args.integer("pages", 0, picos::most_pages).value_or(0)};
}

Commands picos_editors() {
    const Option label{"label", "LABEL", "The label of a single image. Default: its own, or its file's name.", 'l'};
    const Option copy = output_option("FILE", "Write the result here. Default: in place.");
    return {{"picos pack",
             "[IMAGE...]",
             "Build an EEPROM dump from .lcd files or other images.",
             "The dump starts at address 0. Without --pages it ends with the last image.",
             Options{output_option("FILE", "Where to write. Default: standard output."), label} + picos_area_options() +
                 image_options(),
             {"idisp picos pack photo.lcd logo.png --first-page 2 --pages 30 -o eeprom.bin"},
             pack},
            {"picos add",
             "EEPROM IMAGE...",
             "Add images to an EEPROM dump, on its lowest free pages.",
             "Without --first-page, the pages below the dump's first image are left alone.",
             Options{copy, label, {"replace", "", "Purge an image with the same label first."}} + picos_area_options() +
                 image_options(),
             {"idisp picos add eeprom.bin logo.png --label icon --resize 32x32 --first-page 2"},
             add},
            {"picos purge",
             "EEPROM LABEL...",
             "Remove images from an EEPROM dump.",
             "",
             Options{copy} + picos_area_options(),
             {"idisp picos purge eeprom.bin icon"},
             purge}};
}

} // namespace idisp::cli
