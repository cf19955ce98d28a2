// stb_image reads no checksum, inflates whatever is there, and refuses some files that every browser shows. So the
// chunks are checked and the data is inflated here, and stb_image gets a plain PNG with only what makes the pixels.
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/formats.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <bit>
#include <memory>

namespace idisp {
namespace {

constexpr std::string_view signature = "\x89PNG\r\n\x1A\n";
constexpr std::size_t header_size = 13;

enum class ColorType : std::uint8_t { grey = 0, rgb = 2, palette = 3, grey_alpha = 4, rgb_alpha = 6 };

struct Chunk {
    std::string_view type;
    ByteView body;
};

/// What the still picture and all frames have in common.
struct Header {
    ByteView fields;
    ByteView palette;
    ByteView transparency;
    Orientation orientation = Orientation::top_left;

    [[nodiscard]] Size size() const {
        return checked_size(read_u32(fields, 0, ByteOrder::big), read_u32(fields, 4, ByteOrder::big));
    }
    [[nodiscard]] ColorType color_type() const { return static_cast<ColorType>(fields[9]); }
    [[nodiscard]] bool interlaced() const { return fields[12] != 0; }
    [[nodiscard]] int bits_a_pixel() const {
        constexpr std::array<int, 7> channels{1, 0, 3, 1, 2, 0, 4};
        if (fields[9] >= channels.size() || channels.at(fields[9]) == 0 || fields[8] > 16 ||
            !std::has_single_bit(fields[8]))
            throw damaged("PNG", "its header is not valid");
        return channels.at(fields[9]) * fields[8];
    }
};

bool has_checksum(std::string_view type, ByteView body, std::uint32_t checksum) {
    const uLong start = crc32_z(0, as_bytes(type).data(), type.size());
    return crc32_z(start, body.data(), body.size()) == checksum;
}

/// The damage may be in the chunk's name, so the checksum is also tried with the names that matter.
bool affects_pixels(const Chunk& chunk, std::uint32_t checksum) {
    constexpr std::array<std::string_view, 8> needed{"IHDR", "PLTE", "IDAT", "tRNS", "eXIf", "acTL", "fcTL", "fdAT"};
    return std::any_of(needed.begin(), needed.end(), [&](std::string_view type) {
        return type == chunk.type || has_checksum(type, chunk.body, checksum);
    });
}

std::vector<Chunk> list_chunks(ByteView file, const Decoding& decoding) {
    if (!as_text(file).starts_with(signature))
        throw damaged("PNG", "its signature is wrong, as after a transfer in text mode");
    std::vector<Chunk> chunks;
    std::string flaw;
    for (ByteView rest = file.subspan(signature.size()); chunks.empty() || chunks.back().type != "IEND";) {
        if (rest.size() < 12 || read_u32(rest, 0, ByteOrder::big) > rest.size() - 12)
            throw damaged("PNG", "the file is cut short");
        const Chunk chunk{as_text(rest.subspan(4, 4)), rest.subspan(8, read_u32(rest, 0, ByteOrder::big))};
        if (const std::uint32_t checksum = read_u32(rest, chunk.body.size() + 8, ByteOrder::big);
            !has_checksum(chunk.type, chunk.body, checksum)) {
            flaw = format_text("the checksum of its {} chunk is wrong", printable(chunk.type));
            if (affects_pixels(chunk, checksum))
                throw damaged("PNG", flaw);
        }
        chunks.push_back(chunk);
        rest = rest.subspan(chunk.body.size() + 12);
    }
    if (!flaw.empty())
        decoding.warn(flaw + "; that does not affect the pixels");
    return chunks;
}

/// The part of a tRNS chunk that means something.
ByteView usable_transparency(const Header& header) {
    const ByteView given = header.transparency;
    if (header.color_type() == ColorType::palette)
        return given.first(std::min(given.size(), header.palette.size() / 3));
    const std::size_t length = header.color_type() == ColorType::grey  ? 2
                               : header.color_type() == ColorType::rgb ? 6
                                                                       : 0;
    return given.first(given.size() >= length ? length : 0);
}

Header read_header(const std::vector<Chunk>& chunks) {
    if (chunks[0].type != "IHDR" || chunks[0].body.size() != header_size)
        throw damaged("PNG", "its header is not valid");
    Header header{chunks[0].body, {}, {}};
    for (const Chunk& chunk : std::span(chunks).subspan(1)) {
        const bool optional = (chunk.type[0] & 0x20) != 0;
        if (chunk.type == "PLTE")
            header.palette = chunk.body;
        else if (chunk.type == "tRNS")
            header.transparency = chunk.body;
        else if (chunk.type == "eXIf")
            header.orientation = exif_orientation(chunk.body);
        else if (!optional && chunk.type != "IDAT" && chunk.type != "IEND")
            throw damaged("PNG", format_text("it has a {} chunk that cannot be read", printable(chunk.type)));
    }
    header.transparency = usable_transparency(header);
    return header;
}

/// Each row of each interlacing pass has a filter byte in front.
std::size_t inflated_size(const Header& header, Size size) {
    constexpr std::array<Rect, 7> passes{
        {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}};
    constexpr std::array<Rect, 1> plain{{{0, 0, 1, 1}}};
    std::int64_t bytes = 0;
    for (const Rect& pass : header.interlaced() ? std::span<const Rect>(passes) : std::span<const Rect>(plain))
        if (const std::int64_t columns = divide_up(size.width - pass.x, pass.width); columns > 0)
            bytes += (1 + divide_up<std::int64_t>(columns * header.bits_a_pixel(), 8)) *
                     divide_up(size.height - pass.y, pass.height);
    return static_cast<std::size_t>(bytes);
}

constexpr std::size_t stored_block = 65535;

/// Appends the first `needed` inflated bytes as deflate's uncompressed blocks.
void append_inflated(Bytes& to, const std::vector<ByteView>& parts, std::size_t needed) {
    z_stream stream{};
    int result = inflateInit(&stream);
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
    const std::size_t limit = needed + std::min<std::size_t>(needed * 10, std::size_t{64} << 20) + stored_block;
    Bytes block(std::min(needed + 1, stored_block));
    auto part = parts.begin();
    std::size_t total = 0;
    while (result == Z_OK) {
        stream.next_out = block.data();
        stream.avail_out = static_cast<uInt>(block.size());
        while (result == Z_OK && stream.avail_out > 0) {
            for (; stream.avail_in == 0 && part != parts.end(); ++part) {
                stream.next_in = part->data();
                stream.avail_in = static_cast<uInt>(part->size());
            }
            result = inflate(&stream, Z_NO_FLUSH);
        }
        const std::size_t count = block.size() - stream.avail_out;
        if (const std::size_t kept = std::min(count, needed - std::min(needed, total)); kept > 0) {
            to.push_back(total + kept == needed ? 1 : 0);
            append_number(to, kept, 2, ByteOrder::little);
            append_number(to, ~kept, 2, ByteOrder::little);
            append(to, ByteView(block).first(kept));
        }
        if (total += count; total > limit)
            throw damaged("PNG", "it holds far more data than its size needs");
    }
    if (result != Z_STREAM_END && result != Z_BUF_ERROR)
        throw damaged("PNG", "its compressed pixels are corrupt");
    if (total < needed)
        throw damaged("PNG", "it has too little data for its size");
}

/// The checksums are left at zero, as stb_image does not read them.
Bytes plain_png(const Header& header, Size size, const std::vector<ByteView>& data) {
    Bytes file = to_bytes(signature);
    const auto add_chunk = [&](std::string_view type, ByteView body) {
        append_number(file, body.size(), 4, ByteOrder::big);
        append(file, as_bytes(type));
        append(file, body);
        append_number(file, 0, 4, ByteOrder::big);
    };
    Bytes fields;
    append_number(fields, static_cast<std::uint64_t>(size.width), 4, ByteOrder::big);
    append_number(fields, static_cast<std::uint64_t>(size.height), 4, ByteOrder::big);
    append(fields, header.fields.subspan(8));
    add_chunk("IHDR", fields);
    if (header.color_type() == ColorType::palette) {
        if (header.palette.empty())
            throw damaged("PNG", "it has no palette");
        Bytes palette = to_bytes(header.palette);
        palette.resize(std::size_t{3} * 256); // colours past its end are black, as in browsers
        add_chunk("PLTE", palette);
    }
    if (!header.transparency.empty())
        add_chunk("tRNS", header.transparency);

    const std::size_t needed = inflated_size(header, size);
    const std::size_t length = 2 + needed + 5 * divide_up(needed, stored_block) + 4;
    file.reserve(file.size() + length + 24);
    append_number(file, length, 4, ByteOrder::big);
    append(file, as_bytes("IDAT\x78\x01"));
    append_inflated(file, data, needed);
    append_number(file, 0, 8, ByteOrder::big);
    add_chunk("IEND", {});
    return file;
}

Animation::Frame read_frame_control(ByteView body, Size canvas) {
    const auto number = [&](std::size_t at) {
        return static_cast<int>(std::min<std::uint32_t>(read_u32(body, at, ByteOrder::big), 1 << 28));
    };
    if (body.size() != 26 || body[24] > 2)
        throw damaged("PNG", "a frame's header is not valid");
    const Rect area = Rect::at({number(12), number(16)}, checked_size(number(4), number(8)));
    if (!Rect::at({}, canvas).contains(area))
        throw damaged("PNG", "a frame lies outside the picture");
    const int divisor = read_u16(body, 22, ByteOrder::big);
    return {area,
            {},
            Duration(1s) * read_u16(body, 20, ByteOrder::big) / (divisor == 0 ? 100 : divisor),
            static_cast<Animation::Disposal>(body[24]),
            body[25] != 0};
}

} // namespace

Image decode_png(Bytes file, const Decoding& decoding) {
    const std::vector<Chunk> chunks = list_chunks(file, decoding);
    const Header header = read_header(chunks);
    std::vector<ByteView> data;
    for (const Chunk& chunk : chunks)
        if (chunk.type == "IDAT")
            data.push_back(chunk.body);
    file = plain_png(header, header.size(), data);
    return turn_upright(decode_with_stb(std::move(file), "PNG"), header.orientation);
}

Animation read_apng(ByteView file, const Decoding& decoding) {
    Words flaws;
    const std::vector<Chunk> chunks = list_chunks(file, {{}, [&](const std::string& flaw) { flaws.push_back(flaw); }});
    const Header header = read_header(chunks);
    Animation animation{header.size(), {}, header.orientation};
    if (std::none_of(chunks.begin(), chunks.end(), [](const Chunk& chunk) { return chunk.type == "acTL"; }))
        return animation;
    std::vector<std::vector<ByteView>> data;
    for (const Chunk& chunk : chunks) { // a still picture in front of the first frame is for programs that cannot play
        if (chunk.type == "fcTL") {
            animation.frames.push_back(read_frame_control(chunk.body, animation.canvas));
            data.emplace_back();
        } else if (!data.empty() && (chunk.type == "IDAT" || (chunk.type == "fdAT" && chunk.body.size() >= 4))) {
            data.back().push_back(chunk.body.subspan(chunk.type == "fdAT" ? 4 : 0));
        }
    }
    for (std::size_t i = 0; i < data.size(); ++i)
        animation.frames[i].decode = [header, size = animation.frames[i].area.size(), parts = std::move(data[i])] {
            return decode_with_stb(plain_png(header, size, parts), "PNG");
        };
    if (!animation.frames.empty())
        std::for_each(flaws.begin(), flaws.end(), decoding.warn);
    return animation;
}

} // namespace idisp
