#include "idisp/layout/place/art.hpp"

#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/default_faces.hpp"

namespace idisp::layout {
namespace {

Rgba laid_on(const Bitmap& beneath, Point at, Rgba pixel) {
    const Rgb565 below = beneath.bounds().contains(Rect::at(at, {1, 1})) ? beneath.at(at.x, at.y) : Rgb565::transparent;
    return pixel.a == 0 || below == Rgb565::transparent ? pixel : mix(to_rgba(below), pixel, pixel.a);
}

int coverage_at(Rect shape, int radius, Point at) {
    return shape.contains(Rect::at(at, {1, 1})) ? rounded_coverage(shape, radius, at.x, at.y) : 0;
}

/// As in a bitmap, where the colour 0001 would be a hole.
Rgb565 opaque(Rgba color) {
    return to_rgb565(color) == Rgb565::transparent ? Rgb565::black : to_rgb565(color);
}

Rgba corner_pixel(Rect box, int corner, const BoxStyle& style, Point at) {
    Rgba pixel = style.fill;
    if (style.border > 0)
        pixel = mix(style.edge, style.fill, coverage_at(box.inset(style.border), corner - style.border, at));
    pixel.a = low_byte(coverage_at(box, corner, at));
    return pixel;
}

Rgb565 blended_at(const Bitmap& beneath, Point at, Rgba pixel) {
    const Rgba blended = pixel.a == 255 ? pixel : laid_on(beneath, at, pixel);
    return blended.a < ImageOptions().alpha_threshold ? Rgb565::transparent : opaque(blended);
}

} // namespace

void Patch::draw_on(Bitmap& canvas, Point canvas_origin) const {
    const Rect area = box().intersect(Rect::at(canvas_origin, canvas.size()));
    for (int y = area.y; y < area.bottom(); ++y)
        for (int x = area.x; x < area.right(); ++x)
            if (const Rgb565 pixel = pixels.at(x - origin.x, y - origin.y); pixel != Rgb565::transparent)
                canvas.at(x - canvas_origin.x, y - canvas_origin.y) = pixel;
}

Patch blend(const Image& image, Point origin, const Bitmap& beneath, Rect area, Dither dither) {
    area = area.intersect(Rect::at(origin, image.size()));
    Image blended(area.size());
    for (int y = area.y; y < area.bottom(); ++y)
        for (int x = area.x; x < area.right(); ++x)
            blended.at(x - area.x, y - area.y) = laid_on(beneath, {x, y}, image.at(x - origin.x, y - origin.y));
    const Bitmap pixels = to_bitmap(std::move(blended), {.dither = dither});
    const Rect ink = opaque_bounds(pixels);
    return {{area.x + ink.x, area.y + ink.y}, pixels.crop(ink)};
}

RoundedBox RoundedBox::make(Rect box, const BoxStyle& style, const Bitmap& beneath) {
    const auto [fill, radius, border, edge] = style;
    const int corner = std::min({radius, box.width / 2, box.height / 2});
    Bitmap corners({2 * corner, 2 * corner});
    for (int y = 0; y < corner; ++y) {
        for (int x = 0; x < corner; ++x) {
            const Point top_left{box.x + x, box.y + y};
            const Rgba pixel = corner_pixel(box, corner, style, top_left);
            // The other three corners are mirror images, but lie on other pixels.
            for (const bool right : {false, true}) {
                for (const bool low : {false, true}) {
                    const Point at{right ? box.right() - 1 - x : top_left.x, low ? box.bottom() - 1 - y : top_left.y};
                    corners.at(right ? 2 * corner - 1 - x : x, low ? 2 * corner - 1 - y : y) =
                        blended_at(beneath, at, pixel);
                }
            }
        }
    }
    return {.box = box,
            .corner = corner,
            .border = border,
            .fill = opaque(fill),
            .edge = opaque(edge),
            .corners = std::move(corners)};
}

Bitmap RoundedBox::at_size(Size size) const {
    Bitmap pixels(size, edge);
    pixels.fill(pixels.bounds().inset(border), fill);
    for (const int x : {0, corner})
        for (const int y : {0, corner})
            pixels.paste(corners.crop({x, y, corner, corner}),
                         {x == 0 ? 0 : size.width - corner, y == 0 ? 0 : size.height - corner});
    return pixels;
}

std::vector<std::pair<Rect, Rgb565>> RoundedBox::flat_parts(Size drawn) const {
    std::vector<Rect> bands;
    if (drawn.width < box.width)
        bands.push_back({box.x + corner, box.y, box.width - 2 * corner, box.height});
    if (drawn.height < box.height && corner > 0)
        bands.push_back({box.x, box.y + corner, box.width, box.height - 2 * corner});
    std::vector<std::pair<Rect, Rgb565>> parts;
    for (const Rect& band : bands) {
        if (border > 0)
            parts.emplace_back(band, edge);
        parts.emplace_back(band.intersect(box.inset(border)), fill);
    }
    return parts;
}

void RoundedBox::draw_on(Bitmap& canvas) const {
    for (const int x : {0, corner})
        for (const int y : {0, corner})
            Patch{{x == 0 ? box.x : box.right() - corner, y == 0 ? box.y : box.bottom() - corner},
                  corners.crop({x, y, corner, corner})}
                .draw_on(canvas);
    for (const auto& [part, color] : flat_parts(corners.size()))
        canvas.fill(part, color);
}

PressFaces PressFaces::make(Rect box, int radius, Rgba color, const Bitmap& screen, Rect area) {
    // The line is as thick as one enlarged pixel, which makes the faces nine times smaller to send.
    constexpr std::int64_t huge_area = 100'000;
    constexpr int least_side_for_thick_line = 30;
    int scale = 1;
    if (box.size().area() > huge_area)
        scale = 4;
    else if (std::min(box.width, box.height) >= least_side_for_thick_line)
        scale = 3;
    const Rect visible = box.intersect(area);
    const Size cells{std::max(1, visible.width / scale), std::max(1, visible.height / scale)};
    const auto cell_at = [&](int x, int y) { return Rect{box.x + x * scale, box.y + y * scale, scale, scale}; };
    const auto is_inside = [&](int x, int y) {
        const Rect cell = cell_at(x, y);
        return coverage_at(box.inset(scale), radius - scale, {cell.x + scale / 2, cell.y + scale / 2}) > 127;
    };
    PressFaces faces{Bitmap(cells, Rgb565::transparent), Bitmap(cells, Rgb565::transparent), scale};
    for (int y = 0; y < cells.height; ++y) {
        for (int x = 0; x < cells.width; ++x) {
            const bool on_line = is_inside(x, y) && !(is_inside(x - 1, y) && is_inside(x + 1, y) &&
                                                      is_inside(x, y - 1) && is_inside(x, y + 1));
            if (on_line && area.contains(cell_at(x, y)) && flat_color(screen.crop(cell_at(x, y))) == opaque(color)) {
                faces.up.at(x, y) = opaque(color);
                faces.down.at(x, y) = opaque(contrast_to(color));
            }
        }
    }
    return faces;
}

} // namespace idisp::layout
