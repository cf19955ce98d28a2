#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/layout/check/checks.hpp"
#include "idisp/layout/fit/encode_art.hpp"
#include "idisp/layout/fit/touch_places.hpp"
#include "idisp/layout/slider.hpp"
#include "idisp/layout/types/bar.hpp"

namespace idisp::layout {
namespace {

Targets::Screen targets_of(const Layout& layout, std::size_t number, const display::Firmware& firmware) {
    Targets::Screen screen{.name = layout.screens[number].name, .objects = {}};
    for (const Item& item : layout.screens[number].items) {
        Target& target = screen.objects.emplace_back();
        target.name = item.name;
        target.rows = item.rows;
        target.screen = number;
        target.id = item.id;
        target.type = name_of(item.type);
        target.sent_as = sent_as(item.type);
        target.takes_touches = is_touchable(target.sent_as) && !layout.is_only_drawn(item, number, firmware);
        if (item.type == ItemType::bar) {
            target.shape = std::make_shared<BarShape>(item.box({}).size(), item.range.value_or(Range()));
            if (!item.text.empty())
                target.sample = target.shape->characters_for({.text = as_text(item.text)});
        } else if (item.type == ItemType::interactivelabel) {
            auto shape = std::make_shared<LabelShape>();
            shape->chars = item.chars;
            shape->align = item.align;
            shape->overflow = item.overflow;
            if (!item.text.empty())
                target.sample = shape->padded(item.text, display::max_text_message);
            target.shape = shape;
        } else if (item.type == ItemType::slider) {
            const Size size = item.face.image && item.image_options.resize ? *item.image_options.resize
                                                                           : item.box(default_slider).size();
            const Rect track = Rect::at(item.origin, size);
            target.slider = SliderScale::of(firmware.breaks_at_edges ? track.intersect(firmware.bitmap_area()) : track,
                                            firmware, item.range);
        }
    }
    return screen;
}

/// Tells each target where its item has ended up.
void add_boxes(Targets::Screen& targets, const Page& page, const PlacedScreen& screen,
               const display::Firmware& firmware) {
    for (const bool touchable : {false, true}) { // a button's box is its touch area, whatever else is drawn for it
        for (const Placed& placed : screen) {
            if (placed.item == nullptr || is_touchable(placed.object().type) != touchable)
                continue;
            Target& target = targets.objects.at(static_cast<std::size_t>(placed.item - page.items.data()));
            target.box = touchable ? placed.object().box : target.box.unite(placed.object().box);
            if (target.slider && !placed.item->data)
                target.slider = SliderScale::of(placed.bitmap_box, firmware, target.slider->range);
        }
    }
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

Targets read_for_running(const os::Path& path, const display::Firmware* firmware) {
    Source source = open_layout(path);
    Layout layout = read_layout(source);
    layout.firmware = firmware != nullptr ? firmware : layout.firmware;
    Artwork artwork(source, os::folder_of(path), {});
    for (Page& page : layout.screens)
        for (Item& item : page.items)
            if (item.range && item.face.image && !item.image_options.resize)
                item.image_options.resize = artwork.load(item.face, item).size;
    source.throw_if_failed();
    std::vector<Targets::Screen> screens;
    for (std::size_t s = 0; s < layout.screens.size(); ++s)
        screens.push_back(
            targets_of(layout, s, layout.firmware != nullptr ? *layout.firmware : display::documented_firmware));
    return {std::move(screens), layout.passing_id()};
}

Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options) {
    if (display::looks_like_stream(source.text()))
        throw bad_input(source.name() + " is a stream, not a layout",
                        "`idisp send stream` sends it, and `idisp config decompile` makes a layout of it");
    Compiled result;
    const Layout layout = read_layout(source);
    const display::Firmware* named = options.firmware != nullptr ? options.firmware : layout.firmware;
    const display::Firmware& firmware = named != nullptr ? *named : display::documented_firmware;

    Artwork artwork(source, folder, layout.bitmaps);
    Placer placer(source, layout, firmware, artwork);
    std::vector<PlacedScreen> screens;
    std::vector<Targets::Screen> targets;
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        screens.push_back(placer.place(s));
        targets.push_back(targets_of(layout, s, firmware));
        add_boxes(targets.back(), layout.screens[s], screens.back(), firmware);
    }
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
    result.firmware_is_named = named != nullptr;
    result.targets = Targets(std::move(targets), layout.passing_id());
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
