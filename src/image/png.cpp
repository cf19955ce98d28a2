#include "idisp/image/formats.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>

namespace idisp {
namespace {

constexpr std::string_view signature = "\x89PNG\r\n\x1A\n";

struct Chunks {
    Size size;
    Orientation orientation = Orientation::top_left;
    std::vector<ByteView> pixel_data;
    std::size_t end = signature.size();
};

/// stb_image reads no CRC, so a flipped bit would come out as a wrong colour.
Chunks check_chunks(ByteView file) {
    if (!as_text(file).starts_with(signature))
        throw damaged("PNG", "its signature is wrong, as after a transfer in text mode");
    Chunks chunks;
    for (std::string_view type; type != "IEND";) {
        const ByteView rest = file.subspan(chunks.end);
        if (rest.size() < 12 || read_u32(rest, 0, ByteOrder::big) > rest.size() - 12)
            throw damaged("PNG", "the file is cut short");
        const ByteView body = rest.subspan(8, read_u32(rest, 0, ByteOrder::big));
        type = as_text(rest.subspan(4, 4));
        if (crc32_z(0, &rest[4], body.size() + 4) != read_u32(rest, body.size() + 8, ByteOrder::big))
            throw damaged("PNG", format_text("the checksum of its {} chunk is wrong", printable(type)));
        if (type == "IHDR")
            chunks.size = checked_size(read_u32(body, 0, ByteOrder::big), read_u32(body, 4, ByteOrder::big));
        else if (type == "eXIf")
            chunks.orientation = exif_orientation(body);
        else if (type == "IDAT")
            chunks.pixel_data.push_back(body);
        chunks.end += body.size() + 12;
    }
    return chunks;
}

/// stb_image inflates whatever is there, so a small picture could claim gigabytes. Counting first doubles the
/// work, and is therefore left out for large pictures, which are entitled to much memory anyway.
void check_inflated_size(const Chunks& chunks) {
    constexpr std::int64_t largest_checked = 1'000'000;
    constexpr std::int64_t most_bytes_a_pixel = 10;
    if (chunks.size.area() > largest_checked)
        return;
    const auto limit = static_cast<uLong>(chunks.size.area() * most_bytes_a_pixel + 65536);
    z_stream stream{};
    int result = inflateInit(&stream);
    std::array<std::uint8_t, 16384> sink{};
    for (const ByteView part : chunks.pixel_data) {
        stream.next_in = part.data();
        stream.avail_in = static_cast<uInt>(part.size());
        while (result == Z_OK && stream.avail_in > 0 && stream.total_out <= limit) {
            stream.next_out = sink.data();
            stream.avail_out = sink.size();
            result = inflate(&stream, Z_NO_FLUSH);
        }
    }
    const bool excess = stream.total_out > limit;
    inflateEnd(&stream);
    if (excess)
        throw damaged("PNG", "it holds far more data than its size needs");
    if (result == Z_DATA_ERROR)
        throw damaged("PNG", "its compressed pixels are corrupt");
}

} // namespace

Image decode_png(Bytes file) {
    const Chunks chunks = check_chunks(file);
    check_inflated_size(chunks);
    file.resize(chunks.end);
    return turn_upright(decode_with_stb(std::move(file), "PNG"), chunks.orientation);
}

} // namespace idisp
