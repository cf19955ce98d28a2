#include "idisp/layout/fit/patches.hpp"

#include "idisp/image/reduce.hpp"

namespace idisp::layout {
namespace {

using intelligent::screen_area;

/// Where an object may paint when its screen is drawn.
Rect painted_area(const Placed& placed, const intelligent::Firmware& firmware) {
    const intelligent::Object& object = placed.object();
    if (placed.only_takes_presses || object.type == ObjectType::interactivelabel)
        return {};
    if (placed.is_art() || object.type == ObjectType::rectangle)
        return object.box;
    const auto data = decode_data(object, firmware);
    if (!data || placed.is_raw() || placed.has_numbered_bitmap)
        return screen_area;
    const auto text_area = [&](Point offset, ByteView text, const intelligent::TextStyle& style) {
        const Size size = measure(text, style);
        return Rect{object.box.x + offset.x, object.box.y + offset.y, size.width, size.height + style.vspacing};
    };
    if (const auto* label = std::get_if<intelligent::LabelData>(&*data))
        return text_area({}, label->text, label->style);
    if (const auto* button = std::get_if<intelligent::ButtonData>(&*data))
        return placed.bitmap_box.unite(text_area(button->text_offset, button->text, button->style));
    const Rect track = placed.bitmap_box;
    return object.type == ObjectType::slider
               ? track.unite({track.x, track.y + track.height / 3, track.width, intelligent::knob_size})
               : track;
}

bool is_empty_row(const Bitmap& pixels, int y) {
    for (int x = 0; x < pixels.width() && y < pixels.height(); ++x)
        if (pixels.at(x, y) != Rgb565::transparent)
            return false;
    return true;
}

/// Cuts a patch wherever it has some empty rows. The lines of a text can then be joined to other neighbours, or to
/// none.
void add_lines_of(const Patch& patch, std::vector<Patch>& lines) {
    constexpr int least_gap = 4;
    int top = 0;
    int gap = 0;
    for (int y = 0; y < patch.pixels.height() + least_gap; ++y) {
        gap = is_empty_row(patch.pixels, y) ? gap + 1 : 0;
        if (gap != least_gap)
            continue;
        const int bottom = y + 1 - gap;
        const Bitmap line = patch.pixels.crop({0, top, patch.pixels.width(), bottom - top});
        const Rect used = opaque_bounds(line);
        if (!used.empty())
            lines.push_back({.origin = {patch.origin.x + used.x, patch.origin.y + top + used.y},
                             .pixels = line.crop(used),
                             .item = patch.item});
        top = bottom;
    }
}

/// Gives each of the patch's own pixels the colour that the screen has there in the end.
void take_colors_from(const Bitmap& on_top, Patch& patch) {
    const Bitmap shown = on_top.crop(patch.box());
    for (int y = 0; y < shown.height(); ++y)
        for (int x = 0; x < shown.width(); ++x)
            if (patch.pixels.at(x, y) != Rgb565::transparent)
                patch.pixels.at(x, y) = shown.at(x, y);
}

} // namespace

std::vector<Patch> lift_patches(PlacedScreen& screen, const intelligent::Firmware& firmware) {
    const auto is_patch = [](const Placed& placed) { return std::holds_alternative<Patch>(placed.art); };
    if (std::none_of(screen.begin(), screen.end(), is_patch))
        return {};
    Raster<std::uint8_t> painted_later(screen_area.size());
    const auto can_be_lifted = [&](const Patch& patch) {
        return painted_later.crop(patch.box()).bounds_without(0).empty() && !flat_color(patch.pixels);
    };
    std::vector<Patch> lifted; // from the top down, as is `kept`
    PlacedScreen kept;
    for (auto placed = screen.rbegin(); placed != screen.rend(); ++placed) {
        auto* patch = std::get_if<Patch>(&placed->art);
        if (patch != nullptr && can_be_lifted(*patch)) {
            lifted.push_back(std::move(*patch));
        } else {
            painted_later.fill(painted_area(*placed, firmware), 1);
            kept.push_back(std::move(*placed));
        }
    }
    std::reverse(kept.begin(), kept.end());
    screen = std::move(kept);

    Bitmap on_top(screen_area.size(), Rgb565::transparent);
    for (auto patch = lifted.rbegin(); patch != lifted.rend(); ++patch)
        patch->draw_on(on_top);
    std::vector<Patch> lines;
    for (Patch& patch : lifted) {
        take_colors_from(on_top, patch);
        add_lines_of(patch, lines);
    }
    return lines;
}

} // namespace idisp::layout
