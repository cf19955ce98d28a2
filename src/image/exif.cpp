#include "idisp/base/bytes.hpp"
#include "idisp/image/formats.hpp"

namespace idisp {

Orientation exif_orientation(ByteView exif) {
    constexpr std::string_view preamble{"Exif\0\0", 6};
    constexpr std::uint16_t orientation_tag = 0x0112;
    constexpr std::uint16_t long_type = 4;
    constexpr std::size_t entry_size = 12;
    if (as_text(exif).starts_with(preamble))
        exif = exif.subspan(preamble.size());
    const ByteOrder order = as_text(exif).starts_with("II") ? ByteOrder::little : ByteOrder::big;
    if (exif.size() < 8 || read_u16(exif, 2, order) != 42 || read_u32(exif, 4, order) > exif.size() - 2)
        return Orientation::top_left;
    std::size_t at = read_u32(exif, 4, order);
    int entries = read_u16(exif, at, order);
    for (at += 2; entries > 0 && at + entry_size <= exif.size(); --entries, at += entry_size) {
        const auto value = read_number(exif, at + 8, read_u16(exif, at + 2, order) == long_type ? 4 : 2, order);
        if (read_u16(exif, at, order) == orientation_tag && value >= 1 && value <= 8)
            return static_cast<Orientation>(value);
    }
    return Orientation::top_left;
}

Image turn_upright(Image image, Orientation orientation) {
    if (orientation == Orientation::top_left)
        return image;
    const int code = number_of(orientation);
    const bool transpose = orientation >= Orientation::left_top;
    const bool mirror = code % 4 >= 2;
    const bool flip = code % 4 == 3 || code % 4 == 0;
    Image upright(transpose ? Size{image.height(), image.width()} : image.size());
    // In bands of columns, so that the rows that a transposed band is written to stay in the processor's cache.
    const int band = transpose ? 64 : image.width();
    for (int left = 0; left < image.width(); left += band) {
        const int right = std::min(left + band, image.width());
        for (int y = 0; y < image.height(); ++y) {
            for (int x = left; x < right; ++x) {
                const Point to = transpose ? Point{y, x} : Point{x, y};
                upright.at(mirror ? upright.width() - 1 - to.x : to.x, flip ? upright.height() - 1 - to.y : to.y) =
                    image.at(x, y);
            }
        }
    }
    return upright;
}

} // namespace idisp
