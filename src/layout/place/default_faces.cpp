#include "idisp/layout/place/default_faces.hpp"

#include "idisp/image/convert.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"

#include <cmath>

namespace idisp::layout {

int rounded_coverage(Rect shape, int radius, int x, int y) {
    if (std::min({x - shape.x, shape.right() - 1 - x}) >= std::max(radius, 0) ||
        std::min({y - shape.y, shape.bottom() - 1 - y}) >= std::max(radius, 0))
        return 255; // clear of the corners; callers only ask for pixels within the rectangle
    const double r = std::clamp<double>(radius, 0, std::max(0, std::min(shape.width, shape.height)) / 2.0);
    const double dx = std::abs(x + 0.5 - shape.x - shape.width / 2.0) - (shape.width / 2.0 - r);
    const double dy = std::abs(y + 0.5 - shape.y - shape.height / 2.0) - (shape.height / 2.0 - r);
    const double outside = (dx > 0 && dy > 0 ? std::sqrt(dx * dx + dy * dy) : std::max(dx, dy)) - r;
    return static_cast<int>(std::lround(std::clamp(0.5 - outside, 0.0, 1.0) * 255));
}

namespace {

void paint(Image& image, Rect shape, int radius, Rgba color) {
    const Rect area = shape.intersect(image.bounds());
    for (int y = area.y; y < area.bottom(); ++y)
        for (int x = area.x; x < area.right(); ++x)
            image.at(x, y) = mix(image.at(x, y), color, rounded_coverage(shape, radius, x, y));
}

Bitmap cut_out(Image image, const FaceStyle& style) {
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const int covered = rounded_coverage(image.bounds(), style.radius, x, y);
            Rgba& pixel = image.at(x, y);
            if (style.backdrop && covered > 0)
                pixel = mix(*style.backdrop, pixel, covered);
            else
                pixel.a = low_byte(covered);
        }
    }
    return to_bitmap(std::move(image));
}

Bitmap button_face(const FaceStyle& style, bool pressed) {
    const Size size = style.size;
    const int lip = std::clamp(size.height / 14, size.height >= 8 ? 1 : 0, 3);
    const Rgba dark = mix(style.color, black, 70);
    Image image(size, pressed ? mix(style.color, black, 110) : dark);
    const bool too_dark = style.color.r + style.color.g + style.color.b < 90; // to show a press by darkening
    const Rgba held = mix(style.color, too_dark ? white : black, 50);
    if (const int border = style.border; border > 0) { // it is flat, with no lip
        image = Image(size, style.edge);
        const Rect inside{border, border, std::max(0, size.width - 2 * border), std::max(0, size.height - 2 * border)};
        paint(image, inside, std::max(0, style.radius - border), pressed ? held : style.color);
        return cut_out(std::move(image), style);
    }
    paint(image, {0, pressed ? lip : 0, size.width, size.height - lip}, style.radius, pressed ? held : style.color);
    return cut_out(std::move(image), style);
}

} // namespace

ButtonFaces draw_button_faces(const FaceStyle& style) {
    return {style, button_face(style, false), button_face(style, true)};
}

Bitmap slider_track(const FaceStyle& style) {
    constexpr int marks = 4;
    const Size size = style.size;
    Image image(size, mix(style.color, white, 150));
    paint(image, {1, 1, size.width - 2, size.height - 2}, style.radius - 1, mix(style.color, white, 228));
    const int middle = size.height / 3 + intelligent::knob_size / 2;
    const int left = intelligent::knob_left_margin + intelligent::knob_size / 2;
    const int travel = intelligent::knob_travel(size.width);
    for (int i = 0; i <= marks; ++i)
        paint(image, {left + travel * i / marks - 1, middle - 7, 2, 14}, 0, mix(style.color, white, 130));
    paint(image, {left - 10, middle - 3, travel + 20, 6}, 3, style.color);
    return cut_out(std::move(image), style);
}

} // namespace idisp::layout
