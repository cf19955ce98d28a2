#include "idisp/image/encode.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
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

std::string c_name(std::string_view name) {
    // The prefix keeps clear of digits, keywords and the standard library's own INT_WIDTH and SIZE_WIDTH.
    const std::string part = lower_case(c_identifier_part(name));
    return part.empty() ? "image" : "image_" + part;
}

std::string parse_c_attribute(std::string_view text) {
    int depth = 0;
    bool quoted = false;
    bool valid = !identifier_part(text).empty();
    for (const char letter : text) {
        const bool in_word = low_byte(letter) < 0x80 && (std::isalnum(letter) != 0 || letter == '_' || letter == ' ');
        quoted = quoted != (letter == '"');
        depth += quoted ? 0 : letter == '(' ? 1 : letter == ')' ? -1 : 0;
        valid = valid && depth >= 0 && (in_word || contains(depth > 0 ? "(),.\"" : "()", {&letter, 1}));
    }
    if (!valid || depth != 0 || quoted)
        throw bad_input(format_text("{} is not an attribute for a C array", quote(text)),
                        "give one such as PROGMEM or '__attribute__((aligned(4)))'");
    return std::string(text);
}

std::string encode_c_header(const Bitmap& bitmap, const CHeader& header) {
    constexpr std::size_t pixels_a_line = 12;
    const std::string prefix = c_name(header.name);
    const Bytes raw = encode_raw(bitmap.pixels(), header.order);
    // The guard's value tells images apart, so that a second one under this name is an error and is not skipped.
    const uLong checksum = crc32_z(static_cast<uLong>(bitmap.width()), raw.data(), raw.size());
    std::string text = format_text("/* RGB565 pixels in rows from the top left{5} is transparent. Made by idisp. */\n"
                                   "#if defined(IDISP_{0}_H) && IDISP_{0}_H + 0 != 0x{6:08X}\n"
                                   "#error \"two different images are called {1}: convert one with --name\"\n#endif\n"
                                   "#ifndef IDISP_{0}_H\n#define IDISP_{0}_H 0x{6:08X}\n\n#include <stdint.h>\n\n"
                                   "#define {0}_WIDTH {2}\n#define {0}_HEIGHT {3}\n\n"
                                   "static const uint16_t {1}_pixels[{4}]{7} = {{",
                                   upper_case(prefix), prefix, bitmap.width(), bitmap.height(), bitmap.pixels().size(),
                                   header.order == ByteOrder::big ? "; 0x0001" : ", with their bytes swapped; 0x0100",
                                   checksum, header.attribute.empty() ? "" : " " + header.attribute);
    const std::string hex = to_hex(raw);
    for (std::size_t i = 0; i < bitmap.pixels().size(); ++i)
        text.append(i % pixels_a_line == 0 ? "\n    0x" : " 0x").append(hex, 4 * i, 4).append(",");
    return text + "\n};\n\n#endif\n";
}

} // namespace idisp
