#include "idisp/layout/fit/final_picture.hpp"

#include "idisp/layout/place/text_fit.hpp"

namespace idisp::layout {
namespace {

template <typename Test>
bool any_pixel(Rect area, Test test) {
    area = area.intersect(intelligent::screen_area);
    for (int y = area.y; y < area.bottom(); ++y)
        for (int x = area.x; x < area.right(); ++x)
            if (test(x, y))
                return true;
    return false;
}

/// Whether drawing this colour again would spoil a live text or a later object.
bool would_spoil(const FinalPicture& picture, int index, Rect area, Rgb565 color) {
    return any_pixel(area, [&](int x, int y) {
        const bool is_later = picture.at(x, y).object > index;
        return picture.is_live(x, y) || (is_later && (!picture.is_fixed(x, y) || picture.at(x, y).color != color));
    });
}

bool is_hidden(const FinalPicture& picture, int index, Rect area) {
    return !any_pixel(area, [&](int x, int y) { return picture.at(x, y).object <= index || !picture.is_fixed(x, y); });
}

/// The one colour that the area always has, if a bitmap can draw that.
std::optional<Rgb565> fixed_color(const FinalPicture& picture, Rect area) {
    if (!intelligent::screen_area.contains(area))
        return std::nullopt;
    const Rgb565 color = picture.at(area.x, area.y).color;
    const auto differs = [&](int x, int y) { return !picture.is_fixed(x, y) || picture.at(x, y).color != color; };
    if (color == Rgb565::transparent || any_pixel(area, differs))
        return std::nullopt;
    return color;
}

Bitmap padded_to(const Bitmap& face, Size size) {
    Bitmap padded(size, Rgb565::transparent);
    padded.paste(face, {});
    return padded;
}

} // namespace

bool lies_on(const FinalPicture& picture, int index, Rect area) {
    return any_pixel(area, [&](int x, int y) { return picture.is_live(x, y) || picture.at(x, y).object > index; });
}

SafeButton make_safe(const FinalPicture& picture, int index, Point origin, const intelligent::ButtonData& data,
                     const Bitmap& up, const Bitmap& down) {
    Size size = up.bounds().unite(down.bounds()).size();
    if (size.area() > intelligent::max_drawn_pixels)
        size = up.size();
    const Rect caption = Rect::at({origin.x + data.text_offset.x, origin.y + data.text_offset.y},
                                  data.text.empty() ? Size() : ink_size(data.text, data.style));
    SafeButton safe{.up = padded_to(up, size), .down = padded_to(down, size)};
    safe.caption_is_apart = lies_on(picture, index, caption);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const Rect square{origin.x + x * data.scale, origin.y + y * data.scale, data.scale, data.scale};
            Rgb565& up_pixel = safe.up.at(x, y);
            Rgb565& down_pixel = safe.down.at(x, y);
            if (up_pixel == Rgb565::transparent) {
                // What only the pressed face draws has to be drawn back by the other.
                if (down_pixel != Rgb565::transparent)
                    up_pixel = fixed_color(picture, square).value_or(Rgb565::transparent);
                if (up_pixel == Rgb565::transparent)
                    down_pixel = Rgb565::transparent;
                continue;
            }
            const bool is_under_caption = safe.caption_is_apart && !square.intersect(caption).empty();
            if (is_under_caption || would_spoil(picture, index, square, up_pixel)) {
                up_pixel = down_pixel = Rgb565::transparent;
                safe.holes_show = safe.holes_show || !is_hidden(picture, index, square);
            }
        }
    }
    // A face that has not changed keeps its size, and so can still be shared.
    if (safe.up == padded_to(up, size))
        safe.up = up;
    if (safe.down == padded_to(down, size) && Rect::at({}, size).contains(down.bounds()))
        safe.down = down;
    return safe;
}

SafeTrack make_safe(const FinalPicture& picture, int index, Point origin, const Bitmap& track) {
    const Rect box = Rect::at(origin, track.size());
    const Rect knob = knob_area(box);
    const Rect shown = box.intersect(intelligent::screen_area);
    SafeTrack safe{.pixels = track};
    for (int y = shown.y; y < shown.bottom(); ++y) {
        for (int x = shown.x; x < shown.right(); ++x) {
            Rgb565& own = safe.pixels.at(x - origin.x, y - origin.y);
            const FinalPicture::Pixel& last = picture.at(x, y);
            if (!knob.contains({x, y, 1, 1})) {
                if (own != Rgb565::transparent && would_spoil(picture, index, {x, y, 1, 1}, own))
                    own = Rgb565::transparent;
            } else if (last.is_known && !picture.is_live(x, y)) {
                own = last.color == Rgb565::transparent ? Rgb565::black : last.color;
            } else {
                safe.knob_does_harm = true;
            }
        }
    }
    return safe;
}

} // namespace idisp::layout
