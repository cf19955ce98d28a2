#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/layout/check/checks.hpp"
#include "idisp/layout/fit/content.hpp"
#include "idisp/layout/fit/encode_art.hpp"
#include "idisp/layout/fit/lone_buttons.hpp"
#include "idisp/layout/fit/touch_damage.hpp"
#include "idisp/layout/fit/touch_places.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/types/live_label.hpp"

namespace idisp::layout {
namespace {

Targets::Screen targets_of(const Layout& layout, std::size_t number, const intelligent::Firmware& firmware) {
    Targets::Screen screen{.name = layout.screens[number].name, .objects = {}};
    for (const Item& item : layout.screens[number].items) {
        Target& target = screen.objects.emplace_back(item.target(firmware));
        target.screen = number;
        if (layout.is_only_drawn(target.leads_to, number, firmware))
            target.takes_touches = false;
    }
    return screen;
}

/// How many characters fit side by side in a live label's area. The last needs no gap behind it.
int characters_in(const Placed& label, const intelligent::Firmware& firmware) {
    const auto data = decode_data(label.object(), firmware).value_or(intelligent::LabelData());
    const intelligent::TextStyle style = std::get<intelligent::LabelData>(data).style;
    return (label.live_area.width + style.hspacing) / measure(Bytes{' '}, style).width;
}

/// Tells each target where its item has ended up.
void add_boxes(Targets::Screen& targets, const Page& page, const PlacedScreen& screen, ScreenBuilder& builder) {
    for (const bool touchable : {false, true}) { // a button's box is its touch area, whatever else is drawn for it
        for (const Placed& placed : screen) {
            if (placed.item == nullptr || is_touchable(placed.object().type) != touchable)
                continue;
            Target& target = targets.objects.at(static_cast<std::size_t>(placed.item - page.items.data()));
            target.box = touchable ? placed.object().box : target.box.unite(placed.object().box);
            target.image_box = builder.image_boxes()[placed.item];
            if (target.slider && !placed.item->data)
                target.slider = target.slider->moved_to(placed.bitmap_box, builder.firmware());
            if (placed.is_open_ended)
                target.measured_chars = characters_in(placed, builder.firmware());
        }
    }
}

/// Labels that get the same messages have the width of the narrowest, as idisp may not know which screen is shown.
void set_label_widths(std::vector<Targets::Screen>& screens) {
    std::map<std::pair<intelligent::ObjectId, std::string>, std::vector<Target*>> alike;
    for (Targets::Screen& screen : screens)
        for (Target& target : screen.objects)
            if (target.measured_chars)
                alike[{target.id, target.form}].push_back(&target);
    for (const auto& [id_and_form, labels] : alike) {
        int narrowest = LabelShape::most_characters;
        for (const Target* label : labels)
            narrowest = std::min(narrowest, label->measured_chars.value_or(0));
        for (Target* label : labels)
            set_label_width(*label, narrowest);
    }
}

void refuse_dead_sliders(Source& source, const Layout& layout, const Targets& targets) {
    for (std::size_t s = 0; s < layout.screens.size() && layout.firmware == nullptr; ++s)
        for (std::size_t i = 0; i < layout.screens[s].items.size(); ++i)
            if (const auto& slider = targets.screens()[s].objects[i].slider; slider && slider->is_dead())
                source.error(layout.screens[s].items[i].at, "this slider would report 100 wherever it is touched",
                             "move it to the left, or make it wider");
}

const intelligent::Firmware& firmware_for(const Layout& layout, const intelligent::Firmware* chosen) {
    if (chosen != nullptr)
        return *chosen;
    return layout.firmware != nullptr ? *layout.firmware : intelligent::documented_firmware;
}

Source source_of(const os::Path& path, ByteView file) {
    if (detect_format(file) != ImageFormat::unknown)
        throw bad_input(os::input_name(path) + " is an image, not a layout",
                        "`idisp bitmap show` shows an image, and `idisp config init` writes a layout to put it in");
    return {os::input_name(path), file};
}

/// Applies the measures that are for this object, and takes them off.
void take_measures(Target& target, Measures& left) {
    if (target.slider && !left.sliders.empty()) {
        target.slider->left = left.sliders.front().left;
        target.slider->length = left.sliders.front().length;
        left.sliders.erase(left.sliders.begin());
    }
    if (target.measured_chars && !left.label_chars.empty()) {
        set_label_width(target, left.label_chars.front());
        left.label_chars.erase(left.label_chars.begin());
    }
}

} // namespace

Source open_layout(const os::Path& path) {
    return source_of(path, os::read_file(path, max_json_bytes));
}

Source open_layout_or_stream(const os::Path& path) {
    const Bytes file = os::read_file(path, intelligent::max_stream_bytes);
    Source source = source_of(path, file);
    if (file.size() > max_json_bytes && !intelligent::looks_like_stream(source.text()))
        throw os::too_large(path, max_json_bytes);
    return source;
}

Targets read_targets(Source& source, const intelligent::Firmware* firmware, Measures measures) {
    const Layout layout = read_layout(source);
    source.throw_if_failed();
    std::vector<Targets::Screen> screens;
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        screens.push_back(targets_of(layout, s, firmware_for(layout, firmware)));
        for (Target& target : screens.back().objects)
            take_measures(target, measures);
    }
    return {std::move(screens), layout.passing_id(), fingerprint_of(source.text())};
}

Targets measured_targets(Source& source, const os::Path& folder, const intelligent::Firmware* firmware) {
    const auto has_any = [](const Targets& targets, const std::function<bool(const Target&)>& is_such) {
        return std::any_of(targets.screens().begin(), targets.screens().end(), [&](const Targets::Screen& screen) {
            return std::any_of(screen.objects.begin(), screen.objects.end(), is_such);
        });
    };
    Targets targets = read_targets(source, firmware);
    if (has_any(targets, [](const Target& target) { return target.measured_chars || target.is_as_wide_as_its_image; }))
        targets = compile(source, folder, {.firmware = firmware, .plain_encoding = true, .keep_going = true}).targets;
    if (has_any(targets, [](const Target& target) { return target.is_as_wide_as_its_image && target.box.width == 0; }))
        source.throw_if_failed(); // the image is missing, so the slider's values would be wrong
    return targets;
}

Measures measures_of(const Targets& targets) {
    Measures measures;
    for (const Targets::Screen& screen : targets.screens()) {
        for (const Target& target : screen.objects) {
            if (target.slider)
                measures.sliders.push_back({.left = target.slider->left, .length = target.slider->length});
            if (target.measured_chars)
                measures.label_chars.push_back(*target.measured_chars);
        }
    }
    return measures;
}

Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options) {
    if (intelligent::looks_like_stream(source.text()))
        throw bad_input(source.name() + " is a stream, not a layout",
                        "`idisp config deploy` sends it, and `idisp config decompile` makes a layout of it");
    Compiled result;
    result.text = source.text();
    const Layout layout = read_layout(source);
    const intelligent::Firmware& firmware = firmware_for(layout, options.firmware);
    result.firmware_is_named = options.firmware != nullptr || layout.firmware != nullptr;

    Artwork artwork(source, folder, layout.bitmaps);
    ScreenBuilder builder(source, layout, firmware, artwork);
    std::vector<PlacedScreen> screens;
    std::vector<Targets::Screen> targets;
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        screens.push_back(builder.build(s));
        targets.push_back(targets_of(layout, s, firmware));
        add_boxes(targets.back(), layout.screens[s], screens.back(), builder);
    }
    if (options.images != nullptr)
        *options.images = artwork.files();

    set_label_widths(targets);
    result.targets = Targets(std::move(targets), layout.passing_id(), fingerprint_of(source.text()));
    check_shared_ids(source, layout, result.targets);
    check_touches(source, layout, screens);
    if (!options.plain_encoding)
        draw_lone_buttons_whole(screens, firmware, artwork);
    encode_art(screens, firmware, options.plain_encoding ? Encoding::plain : Encoding::cheapest, artwork,
               builder.spare_ids());
    if (!options.plain_encoding)
        prevent_touch_damage(source, screens, firmware, artwork, builder.spare_ids());
    result.touch_places = count_touch_places(screens, firmware);
    fit_touch_places(source, layout, screens, firmware, artwork, builder.spare_ids());
    std::vector<Bitmap> bitmaps = keep_used_bitmaps(screens, artwork.bitmaps(), layout.bitmaps.size());
    check_limits(source, layout, screens, bitmaps, firmware);
    if (options.asks_board)
        refuse_dead_sliders(source, layout, result.targets);
    else if (!result.firmware_is_named)
        warn_of_published_firmware(source, layout, screens);
    if (!options.keep_going || screens.empty())
        source.throw_if_failed(options.strict);

    result.firmware = &firmware;
    result.warnings = source.diagnostics();
    result.bitmap_uses = describe_bitmaps(layout, screens, bitmaps.size());
    result.content = to_content(std::move(screens), std::move(bitmaps), firmware);
    return result;
}

} // namespace idisp::layout
