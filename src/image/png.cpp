// A PNG's chunks. stb_image reads no checksum and refuses some files that every browser shows, so they are checked
// here.
#include "idisp/image/png.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

#include <zlib.h>

namespace idisp {
namespace {

using png::ColorType;
using png::Header;
using png::signature;

constexpr std::size_t ihdr_size = 13;

struct Chunk {
    std::string_view type;
    ByteView body;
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
        decoding.warn({.message = flaw + "; that does not affect the pixels"});
    return chunks;
}

/// The part of a tRNS chunk that means something.
ByteView usable_transparency(const Header& header) {
    const ByteView given = header.transparency;
    if (header.color_type() == ColorType::palette)
        return given.first(std::min(given.size(), header.palette.size() / 3));
    std::size_t length = 0;
    if (header.color_type() == ColorType::grey)
        length = 2;
    else if (header.color_type() == ColorType::rgb)
        length = 6;
    return given.first(given.size() >= length ? length : 0);
}

Header read_header(const std::vector<Chunk>& chunks) {
    if (chunks[0].type != "IHDR" || chunks[0].body.size() != ihdr_size)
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

Image decode_png(ByteView file, const Decoding& decoding) {
    const std::vector<Chunk> chunks = list_chunks(file, decoding);
    const Header header = read_header(chunks);
    std::vector<ByteView> data;
    for (const Chunk& chunk : chunks)
        if (chunk.type == "IDAT")
            data.push_back(chunk.body);
    const auto starts_frame = [](const Chunk& chunk) { return chunk.type == "fcTL"; };
    decoding.note_dropped_frames(static_cast<std::size_t>(std::count_if(chunks.begin(), chunks.end(), starts_frame)));
    return turn_upright(png::decode_still(header, data, decoding.options), header.orientation);
}

Animation read_apng(ByteView file, const Decoding& decoding) {
    std::vector<Flaw> flaws;
    const std::vector<Chunk> chunks = list_chunks(file, {{}, [&](const Flaw& flaw) { flaws.push_back(flaw); }});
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
            return png::decode_pixels(header, size, parts);
        };
    if (!animation.frames.empty())
        std::for_each(flaws.begin(), flaws.end(), decoding.warn);
    return animation;
}

} // namespace idisp
