#include "idisp/layout/place/face.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {

std::optional<Face> Face::of(const ImageSource& image, Artwork& artwork) {
    if (image.bitmap)
        return Face{.pixels = std::nullopt, .number = *image.bitmap, .at = image.at};
    const std::shared_ptr<const Bitmap> loaded = artwork.load(image).pixels;
    if (!loaded)
        return std::nullopt;
    return Face{.pixels = *loaded, .at = image.at};
}

Size Face::size_at(int scale) const {
    return pixels ? enlarged_box({}, pixels->size(), scale).size() : Size();
}

void Face::keep_off_edges(Point origin, int scale, const intelligent::Firmware& firmware) {
    if (!pixels || !firmware.breaks_at_edges)
        return;
    const Rect area = firmware.bitmap_area();
    const Rect kept =
        pixels->bounds().intersect({0, 0, (area.width - origin.x) / scale, (area.height - origin.y) / scale});
    if (!kept.empty())
        pixels = pixels->crop(kept);
}

bool Face::check_drawable(const Item& item, Source& source, const std::string& hint) const {
    if (!pixels || pixels->size().area() <= intelligent::max_drawn_pixels)
        return true;
    source.error(at,
                 format_text("a {} is one bitmap of at most {} pixels, and this image is {}", item.type->name,
                             intelligent::max_drawn_pixels, to_text(pixels->size())),
                 hint);
    return false;
}

std::optional<intelligent::Slot> Face::store(Artwork& artwork) const {
    return pixels ? artwork.store(*pixels) : artwork.written_out(number);
}

} // namespace idisp::layout
