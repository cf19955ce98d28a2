#include "idisp/image/convert.hpp"

#include "idisp/base/words.hpp"
#include "idisp/image/formats.hpp"
#include "idisp/image/resize.hpp"

#include <climits>

namespace idisp {
namespace {

/// The largest size of `shape`'s proportions that fits in `box`.
Size fit_into(Size shape, Size box) {
    const auto scaled = [](std::int64_t side, std::int64_t to, std::int64_t from) {
        return static_cast<int>(std::max<std::int64_t>(1, (side * to + from / 2) / from));
    };
    if (std::int64_t{shape.width} * box.height >= std::int64_t{shape.height} * box.width)
        return {box.width, scaled(shape.height, box.width, shape.width)};
    return {scaled(shape.width, box.height, shape.height), box.height};
}

Point centred(Size inner, Size outer) {
    return {(outer.width - inner.width) / 2, (outer.height - inner.height) / 2};
}

Image fitted(const Image& image, Size size, Fit fit, Size part) {
    const Scaling scaling = scaling_for(image.size(), size, fit);
    if (scaling.size == size)
        return resize(image, scaling.kept, size, part);
    const Size inner = scaling.size;
    const Point origin = centred(inner, size);
    Image canvas(part);
    canvas.paste(resize(image, image.bounds(), inner, Rect::at(origin, inner).intersect(canvas.bounds()).size()),
                 origin);
    return canvas;
}

} // namespace

const Words& fit_names() {
    static const Words names{"contain", "cover", "stretch"};
    return names;
}

const Words& dither_names() {
    static const Words names{"none", "ordered", "floyd"};
    return names;
}

Fit parse_fit(std::string_view text) {
    return static_cast<Fit>(choose(text, fit_names(), "fit"));
}

Dither parse_dither(std::string_view text) {
    return static_cast<Dither>(choose(text, dither_names(), "dither"));
}

Size parse_resize(std::string_view text) {
    const Size size = parse_size(text, {65535, 65535}, "the size to resize to");
    return checked_size(size.width, size.height);
}

Scaling scaling_for(Size image, Size resize, Fit fit) {
    if (fit == Fit::cover) {
        const Size kept = fit_into(resize, image);
        return {.kept = Rect::at(centred(kept, image), kept), .size = resize};
    }
    return {.kept = Rect::at({}, image), .size = fit == Fit::contain ? fit_into(image, resize) : resize};
}

Size scaled_size(Size image, const ImageOptions& options) {
    if (!options.resize || options.fit == Fit::stretch)
        return options.resize.value_or(image);
    const Size box = *options.resize;
    const Size inner = fit_into(image, box);
    if (options.fit == Fit::contain)
        return inner;
    return fit_into(image, inner.width < box.width ? Size{box.width, INT_MAX} : Size{INT_MAX, box.height});
}

Image keyed_and_sized(Image image, const ImageOptions& options, std::optional<Size> corner) {
    if (const auto key = options.key)
        for (Rgba& pixel : image.pixels())
            if (pixel.r == key->r && pixel.g == key->g && pixel.b == key->b)
                pixel = {};
    const Size whole = options.resize.value_or(image.size());
    const Rect part = Rect::at({}, whole).intersect(Rect::at({}, corner.value_or(whole)));
    if (whole != image.size())
        image = fitted(image, whole, options.fit, part.size());
    else if (part != image.bounds())
        image = image.crop(part);
    return image;
}

Image prepare(Image image, const ImageOptions& options, std::optional<Size> corner) {
    int threshold = options.alpha_threshold;
    if (threshold == 0 && !options.background) { // the image's own alpha is ignored, but not the key or the padding
        for (Rgba& pixel : image.pixels())
            pixel.a = 255;
        threshold = ImageOptions().alpha_threshold;
    }
    image = keyed_and_sized(std::move(image), options, corner);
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
