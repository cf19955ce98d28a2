#include "idisp/layout/fit/final_picture.hpp"

#include "idisp/protocols/intelligent/renderer.hpp"

namespace idisp::layout {

Rect knob_area(Rect track) {
    const int travel = std::max(0, intelligent::knob_travel(track.width));
    return {track.x + intelligent::knob_left_margin, track.y + track.height / 3, travel + intelligent::knob_size,
            intelligent::knob_size};
}

FinalPicture::FinalPicture(const PlacedScreen& screen, Rect area, const Artwork& artwork,
                           const intelligent::Firmware& firmware)
    : area_(area), artwork_(artwork), firmware_(firmware),
      pixels_(intelligent::screen_area.size(), Pixel{.color = intelligent::Renderer::clear_color}),
      live_(intelligent::screen_area.size()) {
    for (std::size_t index = 0; index < screen.size(); ++index) {
        const Placed& placed = screen[index];
        const std::optional<intelligent::ObjectData> data = decode_data(placed.object(), firmware_);
        if (!data)
            continue;
        if (placed.object().type == ObjectType::interactivelabel)
            add_live_area(placed, std::get<intelligent::LabelData>(*data).style);
        else
            add(placed, *data, static_cast<int>(index));
    }
}

void FinalPicture::add(const Placed& placed, const intelligent::ObjectData& data, int index) {
    const Rect box = placed.object().box;
    if (const auto* rectangle = std::get_if<intelligent::RectangleData>(&data)) {
        fill(box, {.object = index, .color = rectangle->color});
    } else if (const auto* picture = std::get_if<intelligent::PictureData>(&data)) {
        add_bitmap(placed, index, picture->scale);
    } else if (const auto* label = std::get_if<intelligent::LabelData>(&data)) {
        add_text(box.origin(), label->text, label->style, label->background.has_value(), index);
    } else if (const auto* button = std::get_if<intelligent::ButtonData>(&data)) {
        add_bitmap(placed, index, button->scale);
        add_text({box.x + button->text_offset.x, box.y + button->text_offset.y}, button->text, button->style, false,
                 index);
    } else {
        add_bitmap(placed, index, 1);
        const Bitmap* track = artwork_.find(placed.slot(0));
        const Rect knob = knob_area(track != nullptr ? Rect::at(box.origin(), track->size()) : box).intersect(area_);
        for (int y = knob.y; y < knob.bottom(); ++y) {
            for (int x = knob.x; x < knob.right(); ++x) {
                pixels_.at(x, y).object = index;
                pixels_.at(x, y).under_knob = true;
            }
        }
    }
}

void FinalPicture::add_bitmap(const Placed& placed, int index, int scale) {
    const Point origin = placed.object().box.origin();
    const Bitmap* bitmap = artwork_.find(placed.slot(0));
    if (bitmap == nullptr)
        return fill(placed.object().box, {.object = index, .is_known = false});
    const Rect shown = enlarged_box(origin, bitmap->size(), scale).intersect(area_).intersect(firmware_.bitmap_area());
    for (int y = shown.y; y < shown.bottom(); ++y) {
        for (int x = shown.x; x < shown.right(); ++x) {
            const Rgb565 color = bitmap->at((x - origin.x) / scale, (y - origin.y) / scale);
            if (color != Rgb565::transparent)
                pixels_.at(x, y) = {.object = index, .color = color};
        }
    }
}

void FinalPicture::add_text(Point origin, ByteView text, const intelligent::TextStyle& style, bool has_background,
                            int index) {
    Rect cell = Rect::at(origin, {Font::cell.width * style.scale, Font::cell.height * style.scale});
    for (const std::uint8_t code : text) {
        if (code == '\n')
            cell.y += cell.height + style.vspacing;
        if (code == '\n' || code == '\r') {
            cell.x = origin.x;
            continue;
        }
        const Pixel unknown{.object = index, .is_known = false};
        if (has_background || code != ' ')
            fill(cell, unknown);
        if (has_background)
            fill({cell.right(), cell.y, style.hspacing, cell.height + style.vspacing}, unknown);
        cell.x += cell.width + style.hspacing;
    }
}

void FinalPicture::add_live_area(const Placed& label, const intelligent::TextStyle& style) {
    Rect area = label.live_area.empty() ? label.object().box : label.live_area;
    if (style.hspacing > 0) { // the gap after each character is filled, also below the line
        area.width += style.hspacing;
        area.height += style.vspacing;
    }
    live_.fill(area, 1);
}

} // namespace idisp::layout
