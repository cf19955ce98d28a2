#include "idisp/image/convert.hpp"

#include "idisp/image/formats.hpp"
#include "idisp/image/resize.hpp"

#include <climits>

namespace idisp {
namespace {

Image fitted(const Image& image, const ImageOptions& options, Size part) {
    const Size size = options.resize.size_for(image.size());
    const Scaling scaling = scaling_for(image.size(), options.resize, options.fit);
    if (scaling.size == size)
        return resize(image, scaling.kept, size, part);
    const Size inner = scaling.size;
    const Point origin = centred(inner, size);
    Image canvas(part);
    canvas.paste(resize(image, image.bounds(), inner, Rect::at(origin, inner).intersect(canvas.bounds()).size()),
                 origin);
    return canvas;
}

Image rotate(Image image, Rotation rotation) {
    using enum Orientation;
    constexpr std::array as_exif_says_it{top_left, right_top, bottom_right, left_bottom};
    return turn_upright(std::move(image), as_exif_says_it.at(number_of(rotation)));
}

/// The shape is the image's transparency or, if it has none, its dark parts.
Rgba tinted(Rgba pixel, Rgba tint, bool has_transparency) {
    const int darkness = 255 - (299 * pixel.r + 587 * pixel.g + 114 * pixel.b + 500) / 1000;
    return {tint.r, tint.g, tint.b, has_transparency ? pixel.a : low_byte(darkness * pixel.a / 255)};
}

} // namespace

bool is_opaque(const Image& image) {
    return std::all_of(image.pixels().begin(), image.pixels().end(), [](Rgba pixel) { return pixel.a == 255; });
}

Image with_soft_edges(Image image, const ImageOptions& options, std::optional<Size> corner) {
    const bool tints_by_transparency = options.tint && (options.key || !is_opaque(image));
    if (const auto key = options.key)
        for (Rgba& pixel : image.pixels())
            if (pixel.r == key->r && pixel.g == key->g && pixel.b == key->b)
                pixel = {};
    const Size whole = options.size_for(image.size());
    image = rotate(std::move(image), options.rotation);
    const Rect part = Rect::at({}, whole).intersect(Rect::at({}, corner.value_or(whole)));
    if (whole != image.size())
        image = fitted(image, options, part.size());
    else if (part != image.bounds())
        image = image.crop(part);
    if (const auto tint = options.tint)
        for (Rgba& pixel : image.pixels())
            pixel = tinted(pixel, *tint, tints_by_transparency);
    return image;
}

Image prepare(Image image, const ImageOptions& options, std::optional<Size> corner) {
    int threshold = options.alpha_threshold;
    if (threshold == 0 && !options.background) { // the image's own alpha is ignored, but not the key or the padding
        for (Rgba& pixel : image.pixels())
            pixel.a = 255;
        threshold = ImageOptions().alpha_threshold;
    }
    image = with_soft_edges(std::move(image), options, corner);
    for (Rgba& pixel : image.pixels()) {
        if (options.background)
            pixel = pixel.a == 255 ? pixel : mix(*options.background, pixel, pixel.a);
        else
            pixel.a = pixel.a < threshold ? 0 : 255;
    }
    return image;
}

Bitmap to_bitmap(Image image, const ImageOptions& options, std::optional<Size> corner) {
    if (corner && options.dither == Dither::floyd) // which carries errors along whole rows
        corner->width = INT_MAX;
    image = prepare(std::move(image), options, corner);
    dither(image, {5, 6, 5}, options.dither);
    return image.map([](Rgba pixel) {
        if (pixel.a == 0)
            return Rgb565::transparent;
        const Rgb565 color = to_rgb565(pixel);
        return color == Rgb565::transparent ? Rgb565::black : color;
    });
}

Image to_image(const Bitmap& bitmap) {
    return bitmap.map([](Rgb565 pixel) { return pixel == Rgb565::transparent ? Rgba{} : to_rgba(pixel); });
}

} // namespace idisp
