#include "idisp/image/encode.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/image/convert.hpp"

#include <zlib.h>

namespace idisp {
namespace {

void append_chunk(Bytes& file, std::string_view type, ByteView body) {
    append_number(file, body.size(), 4, ByteOrder::big);
    const std::size_t start = file.size();
    append(file, as_bytes(type));
    append(file, body);
    append_number(file, crc32_z(0, &file[start], file.size() - start), 4, ByteOrder::big);
}

/// Each row as its difference from the one above, which suits screens: most of their rows repeat.
Bytes filtered_rows(const Image& image, bool with_alpha) {
    constexpr std::uint8_t filter_up = 2;
    Bytes rows(static_cast<std::size_t>(image.size().area() * (with_alpha ? 4 : 3) + image.height()));
    std::uint8_t* out = rows.data();
    for (int y = 0; y < image.height(); ++y) {
        *out++ = filter_up;
        for (int x = 0; x < image.width(); ++x) {
            const Rgba pixel = image.at(x, y);
            const Rgba above = y > 0 ? image.at(x, y - 1) : Rgba{};
            *out++ = low_byte(pixel.r - above.r);
            *out++ = low_byte(pixel.g - above.g);
            *out++ = low_byte(pixel.b - above.b);
            if (with_alpha)
                *out++ = low_byte(pixel.a - above.a);
        }
    }
    return rows;
}

} // namespace

Bytes encode_raw(std::span<const Rgb565> pixels, ByteOrder order) {
    Bytes bytes(pixels.size() * 2);
    std::uint8_t* out = bytes.data();
    for (const Rgb565 pixel : pixels) {
        const int value = number_of(order == ByteOrder::big ? pixel : swap_bytes(pixel));
        *out++ = low_byte(value >> 8);
        *out++ = low_byte(value);
    }
    return bytes;
}

std::vector<Rgb565> decode_raw(ByteView bytes) {
    std::vector<Rgb565> pixels(bytes.size() / 2);
    for (std::size_t i = 0; i < pixels.size(); ++i)
        pixels[i] = static_cast<Rgb565>(bytes[2 * i] << 8 | bytes[2 * i + 1]);
    return pixels;
}

// Not stb_image_write, which tries five filters on every row and takes over twice a whole preview's time budget.
Bytes encode_png(const Image& image) {
    constexpr int quick_compression = 3;
    const bool with_alpha = !is_opaque(image);
    const Bytes rows = filtered_rows(image, with_alpha);
    uLongf size = compressBound(rows.size());
    Bytes packed(size);
    if (compress2(packed.data(), &size, rows.data(), rows.size(), quick_compression) != Z_OK)
        throw bad_input("there is not enough memory to compress the PNG", "make the image smaller with --resize");
    packed.resize(size);

    Bytes header;
    append_number(header, static_cast<std::uint64_t>(image.width()), 4, ByteOrder::big);
    append_number(header, static_cast<std::uint64_t>(image.height()), 4, ByteOrder::big);
    append(header, Bytes{8, low_byte(with_alpha ? 6 : 2), 0, 0, 0});
    Bytes file = to_bytes("\x89PNG\r\n\x1A\n");
    append_chunk(file, "IHDR", header);
    append_chunk(file, "IDAT", packed);
    append_chunk(file, "IEND", {});
    return file;
}

Bytes encode_screenshot(const Bitmap& frame) {
    return encode_png(frame.map([](Rgb565 pixel) { return to_rgba(pixel); }));
}

} // namespace idisp
