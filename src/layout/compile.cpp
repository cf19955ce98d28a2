#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/layout/check/checks.hpp"
#include "idisp/layout/fit/encode_art.hpp"
#include "idisp/layout/fit/touch_places.hpp"

namespace idisp::layout {
namespace {

std::vector<Extent> extents_of(const Page& page, const PlacedScreen& screen) {
    std::vector<Extent> extents(page.items.size());
    for (const bool touchable : {false, true}) {
        for (const Placed& placed : screen) {
            if (placed.item == nullptr || is_touchable(placed.object().type) != touchable)
                continue;
            Extent& extent = extents.at(static_cast<std::size_t>(placed.item - page.items.data()));
            extent = {touchable ? placed.object().box : extent.box.unite(placed.object().box), placed.bitmap_box};
        }
    }
    return extents;
}

std::string describe_use(const Placed& placed, const Layout& layout, std::size_t screen) {
    const std::string place = "on screen " + layout.describe_screen(screen);
    if (placed.item == nullptr)
        return "the invisible screenbuttons";
    const Item& item = *placed.item;
    const std::string name =
        !item.name.empty() ? item.name : item.face.image.value_or(item.unicode.substr(0, item.unicode.find('\n')));
    return format_text("{}the {} {}{} {}", placed.only_takes_presses ? "a press of " : "", name_of(item.type),
                       name.empty() ? format_text("at {},{}", item.origin.x, item.origin.y) : quote(name),
                       placed.joined_with > 0 ? format_text(" and {} more", placed.joined_with) : "", place);
}

} // namespace

Source open_layout(const os::Path& path) {
    const Bytes file = os::read_file(path, max_json_bytes);
    if (detect_format(file) != ImageFormat::unknown)
        throw bad_input(os::input_name(path) + " is an image, not a layout",
                        "`idisp bitmap upload` sends an image, and `idisp config init` writes a layout to put it in");
    return {os::input_name(path), file};
}

Layout read_for_running(const os::Path& path, const display::Firmware* firmware) {
    Source source = open_layout(path);
    Layout layout = read_layout(source);
    layout.firmware = firmware != nullptr ? firmware : layout.firmware;
    Artwork artwork(source, os::folder_of(path), {});
    for (Page& page : layout.screens)
        for (Item& item : page.items)
            if (item.range && item.face.image && !item.image_options.resize)
                item.image_options.resize = artwork.load(item.face, item).size;
    source.throw_if_failed();
    return layout;
}

Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options) {
    if (display::looks_like_stream(source.text()))
        throw bad_input(source.name() + " is a stream, not a layout",
                        "`idisp send stream` sends it, and `idisp config decompile` makes a layout of it");
    Compiled result{read_layout(source), nullptr, {}, {}};
    const Layout& layout = result.layout;
    const display::Firmware* named = options.firmware != nullptr ? options.firmware : layout.firmware;
    const display::Firmware& firmware = named != nullptr ? *named : display::documented_firmware;

    Artwork artwork(source, folder, layout.bitmaps);
    Placer placer(source, layout, firmware, artwork);
    std::vector<PlacedScreen> screens;
    for (const Page& page : layout.screens)
        result.extents.push_back(extents_of(page, screens.emplace_back(placer.place(screens.size()))));
    if (options.images != nullptr)
        *options.images = artwork.files();

    check_touches(source, layout, screens);
    encode_art(screens, firmware, options.plain_encoding ? Encoding::plain : Encoding::cheapest, artwork,
               placer.spare_ids());
    fit_touch_places(source, layout, screens, firmware, artwork, placer.spare_ids());
    check_limits(source, layout, screens, artwork.bitmaps(), firmware);
    if (named == nullptr)
        warn_of_published_firmware(source, layout, screens);
    if (!options.keep_going || screens.empty())
        source.throw_if_failed(options.strict);

    result.firmware = &firmware;
    result.warnings = source.diagnostics();
    result.content.bitmaps = artwork.bitmaps();
    result.bitmap_uses.resize(artwork.bitmaps().size());
    for (std::size_t s = 0; s < screens.size(); ++s) {
        auto& objects = result.content.screens.emplace_back();
        for (Placed& placed : screens[s]) {
            for (const auto& slot : placed.linkable.slots)
                if (slot && result.bitmap_uses.at(static_cast<std::size_t>(*slot)).empty())
                    result.bitmap_uses.at(static_cast<std::size_t>(*slot)) = describe_use(placed, layout, s);
            for (const auto& track : placed.linkable.slots)
                if (placed.linkable.object.type == ObjectType::slider && firmware.slider_bitmap && track)
                    result.content.pin = {*track, *firmware.slider_bitmap};
            objects.push_back(std::move(placed.linkable));
        }
    }
    return result;
}

} // namespace idisp::layout
