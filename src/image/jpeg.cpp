#include "idisp/image/formats.hpp"

namespace idisp {
namespace {

constexpr std::uint8_t end_of_image = 0xD9;
constexpr std::uint8_t start_of_scan = 0xDA;
constexpr std::uint8_t exif_segment = 0xE1;

bool starts_frame(std::uint8_t marker) {
    return marker >= 0xC0 && marker <= 0xCF && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
}

/// Stuffed bytes, padding and restart markers have no length after them.
bool stands_alone(std::uint8_t marker) {
    return marker <= 0x01 || marker == 0xFF || (marker >= 0xD0 && marker <= 0xD8);
}

/// Walks the segments to the end marker: stb_image fills a cut file with grey and calls it whole.
Orientation check_segments(ByteView file) {
    std::optional<Orientation> orientation;
    bool has_pixels = false;
    for (std::size_t at = 2; at + 1 < file.size(); ++at) {
        const std::uint8_t marker = file[at + 1];
        if (file[at] != 0xFF || stands_alone(marker))
            continue;
        if (marker == end_of_image && !has_pixels)
            throw damaged("JPEG", "it has no pixels");
        if (marker == end_of_image)
            return orientation.value_or(Orientation::top_left);
        const std::size_t length = at + 4 <= file.size() ? read_u16(file, at + 2, ByteOrder::big) : 0;
        if (length < 2 || at + 2 + length > file.size())
            break;
        const ByteView body = file.subspan(at + 4, length - 2);
        if (starts_frame(marker)) {
            checked_size(read_u16(body, 3, ByteOrder::big), read_u16(body, 1, ByteOrder::big));
            if (marker > 0xC2 || body[0] != 8)
                throw bad_input("a lossless, arithmetic-coded or 12-bit JPEG cannot be read", "export it as PNG");
        } else if (marker == exif_segment && !orientation && as_text(body).starts_with("Exif")) {
            orientation = exif_orientation(body);
        }
        has_pixels = has_pixels || marker == start_of_scan;
        at += length + 1;
    }
    throw damaged("JPEG", "the file is cut short");
}

} // namespace

Image decode_jpeg(Bytes file) {
    const Orientation orientation = check_segments(file);
    return turn_upright(decode_with_stb(std::move(file), "JPEG"), orientation);
}

} // namespace idisp
