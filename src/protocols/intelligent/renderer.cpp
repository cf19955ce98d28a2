#include "idisp/protocols/intelligent/renderer.hpp"

namespace idisp::intelligent {
namespace {

/// The published firmware stretches each pixel that reaches the last row up to this column. What it does with a pixel
/// right of there is not known; here, that one is not drawn.
constexpr int smear_end = 319;

int byte_at(const Object& object, std::size_t at) {
    return at < object.data.size() ? object.data[at] : 0;
}

int word_at(const Object& object, std::size_t at) {
    return byte_at(object, at) << 8 | byte_at(object, at + 1);
}

Rgb565 color_at(const Object& object, std::size_t at) {
    return static_cast<Rgb565>(word_at(object, at));
}

ByteView data_from(const Object& object, std::size_t at) {
    return ByteView(object.data).subspan(std::min(at, object.data.size()));
}

} // namespace

Renderer::Renderer(const Firmware& firmware, const Font& font, BitmapSource bitmaps)
    : firmware_(firmware), font_(font), bitmaps_(std::move(bitmaps)), frame_(screen_area.size(), clear_color) {}

void Renderer::clear() {
    frame_.fill(screen_area, clear_color);
}

void Renderer::draw(const Object& object) {
    switch (object.type) {
    case ObjectType::rectangle:
        frame_.fill(object.box,
                    firmware_.swaps_rectangle_color ? swap_bytes(color_at(object, 0)) : color_at(object, 0));
        break;
    case ObjectType::picture:
        draw_bitmap(word_at(object, 0), object.box.origin(), word_at(object, 2));
        break;
    case ObjectType::label:
        draw_text(object, data_from(object, 8));
        break;
    case ObjectType::button:
    case ObjectType::screenbutton:
        draw_button(object, false);
        break;
    case ObjectType::slider:
        draw_slider(object, 0);
        break;
    case ObjectType::interactivelabel:
        break;
    }
}

void Renderer::draw_button(const Object& button, bool pressed) {
    const std::size_t at = button.type == ObjectType::screenbutton ? 1 : 0; // its target comes first
    const int bitmap = word_at(button, pressed ? at + 2 : at);
    const int bitmap_scale = word_at(button, at + 4);
    draw_bitmap(bitmap, button.box.origin(), bitmap_scale);
    const Point text_origin{button.box.x + byte_at(button, at + 6), button.box.y + byte_at(button, at + 7)};
    const Pen pen{.scale = byte_at(button, at + 8),
                  .hspacing = byte_at(button, at + 9),
                  .vspacing = byte_at(button, at + 10),
                  .color = color_at(button, at + 11),
                  .background = {}};
    draw_string(text_origin, pen, data_from(button, at + 13));
}

int Renderer::draw_slider(const Object& slider, int touch_x) {
    const int number = firmware_.slider_bitmap ? number_of(*firmware_.slider_bitmap) : word_at(slider, 0);
    const Size size = draw_bitmap(number, slider.box.origin(), 1);
    if (size.area() == 0)
        return 0;
    const int left = slider.box.x + knob_left_margin;
    const int travel = std::max(0, knob_travel(size.width));
    const int knob = std::clamp(touch_x, left, left + travel);
    frame_.fill({knob, slider.box.y + size.height / 3, knob_size, knob_size}, Rgb565::black);
    if (travel == 0)
        return 0;
    if (firmware_.skews_slider_value)
        return skewed_slider_value(knob, travel);
    return (100 * (knob - left) + travel / 2) / travel;
}

void Renderer::draw_text(const Object& label, ByteView text) {
    Pen pen{byte_at(label, 0), byte_at(label, 1), byte_at(label, 2), color_at(label, 4), {}};
    if (byte_at(label, 3) != 0)
        pen.background = color_at(label, 6);
    draw_string(label.box.origin(), pen, text);
}

Size Renderer::draw_bitmap(int number, Point origin, int scale) {
    const auto bitmap = bitmaps_(static_cast<BitmapNumber>(number));
    if (!bitmap || bitmap->size().area() > max_drawn_pixels)
        return {};
    const bool crosses_right_edge = origin.x + bitmap->width() * scale > screen_area.width;
    const int rows = firmware_.breaks_at_edges && crosses_right_edge ? 1 : bitmap->height();
    for (int y = 0; y < std::min(rows, bitmap->height()); ++y) {
        const int top = origin.y + y * scale;
        if (top >= screen_area.height)
            break;
        const bool smears = firmware_.breaks_at_edges && top + scale >= screen_area.height;
        for (int x = 0; x < bitmap->width(); ++x) {
            const Rgb565 pixel = bitmap->at(x, y);
            const int left = origin.x + x * scale;
            if (pixel == Rgb565::transparent)
                continue;
            if (smears)
                frame_.fill({left, top, smear_end - left, scale}, pixel);
            else
                paint({left, top, scale, scale}, pixel);
        }
    }
    return bitmap->size();
}

void Renderer::draw_string(Point origin, const Pen& pen, ByteView text) {
    Point cursor = origin;
    for (const std::uint8_t code : text) {
        if (code == 0)
            return;
        if (code == '\n')
            cursor.y += Font::cell.height * pen.scale + pen.vspacing;
        if (code == '\n' || code == '\r') {
            cursor.x = origin.x;
            continue;
        }
        if (cursor.x < screen_area.width && cursor.y < screen_area.height)
            draw_glyph(cursor, pen, code);
        cursor.x += Font::cell.width * pen.scale + pen.hspacing;
    }
}

void Renderer::draw_glyph(Point origin, const Pen& pen, std::uint8_t code) {
    const Rect cell = Rect::at(origin, {Font::cell.width * pen.scale, Font::cell.height * pen.scale});
    if (pen.background) {
        paint(cell, *pen.background);
        frame_.fill({cell.right(), cell.y, pen.hspacing, cell.height + pen.vspacing}, *pen.background);
    }
    for (int y = 0; y < Font::cell.height; ++y)
        for (int x = 0; x < Font::cell.width; ++x)
            if (font_.inked(code, x, y))
                paint({origin.x + x * pen.scale, origin.y + y * pen.scale, pen.scale, pen.scale}, pen.color);
}

void Renderer::paint(Rect area, Rgb565 color) {
    frame_.fill(area.intersect(firmware_.bitmap_area()), color);
}

} // namespace idisp::intelligent
