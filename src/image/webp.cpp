#include "idisp/base/bytes.hpp"
#include "idisp/image/formats.hpp"

#include <webp/decode.h>
#include <webp/demux.h>

#include <memory>

namespace idisp {
namespace {

Image decode_frame(ByteView data, Size size) {
    // Left as it is allocated, so that a file that only claims to be large takes no memory.
    const auto bytes = static_cast<std::size_t>(size.area()) * sizeof(Rgba);
    const std::unique_ptr<void, void (*)(void*)> buffer(std::malloc(bytes), std::free);
    if (!buffer)
        throw std::bad_alloc();
    Size found;
    if (WebPGetInfo(data.data(), data.size(), &found.width, &found.height) == 0 || found != size ||
        WebPDecodeRGBAInto(data.data(), data.size(), static_cast<std::uint8_t*>(buffer.get()), bytes, size.width * 4) ==
            nullptr)
        throw damaged("WebP", "its pixels cannot be decoded");
    const auto* first = static_cast<const Rgba*>(buffer.get());
    return {size, std::vector<Rgba>(first, first + size.area())};
}

/// The frames of an animation whose chunks are known to be valid. libwebp's own iterator searches for each frame from
/// the first, which takes quadratic time.
std::vector<Animation::Frame> list_frames(ByteView file) {
    constexpr std::size_t file_header = 12;
    constexpr std::size_t chunk_header = 8;
    constexpr std::size_t frame_header = 16;
    const std::size_t end = chunk_header + read_u32(file, 4, ByteOrder::little);
    std::vector<Animation::Frame> frames;
    for (std::size_t at = file_header; at + chunk_header <= end;) {
        const std::size_t length =
            std::min<std::size_t>(read_u32(file, at + 4, ByteOrder::little), end - at - chunk_header);
        const ByteView body = file.subspan(at + chunk_header, length);
        const bool is_frame = as_text(file.subspan(at, 4)) == "ANMF" && length > frame_header;
        at += chunk_header + length + length % 2;
        if (!is_frame)
            continue;
        const auto field = [&](std::size_t index) {
            return static_cast<int>(read_number(body, 3 * index, 3, ByteOrder::little));
        };
        const Size size = checked_size(field(2) + 1, field(3) + 1);
        const ByteView pixels = body.subspan(frame_header);
        const bool clears = (body[15] & 1) != 0;
        const bool replaces = (body[15] & 2) != 0;
        frames.push_back({.area = Rect::at({2 * field(0), 2 * field(1)}, size),
                          .decode = [=] { return decode_frame(pixels, size); },
                          .delay = field(4) * 1ms,
                          .disposal = clears ? Animation::Disposal::clear : Animation::Disposal::keep,
                          .blends = !frames.empty() && !replaces});
    }
    return frames;
}

} // namespace

Animation read_webp(ByteView file) {
    if (file.size() - 8 < read_u32(file, 4, ByteOrder::little))
        throw damaged("WebP", "the file is cut short");
    const WebPData data{file.data(), file.size()};
    const std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)> chunks(WebPDemux(&data), WebPDemuxDelete);
    WebPIterator frame{};
    if (!chunks || WebPDemuxGetFrame(chunks.get(), 1, &frame) == 0)
        throw damaged("WebP", "its chunks are not valid");
    Animation animation{checked_size(WebPDemuxGetI(chunks.get(), WEBP_FF_CANVAS_WIDTH),
                                     WebPDemuxGetI(chunks.get(), WEBP_FF_CANVAS_HEIGHT)),
                        {}};
    animation.frames = list_frames(file);
    if (animation.frames.empty()) {
        const Size size = checked_size(frame.width, frame.height);
        const ByteView pixels(frame.fragment.bytes, frame.fragment.size);
        animation.frames.push_back(
            {.area = Rect::at({}, size), .decode = [=] { return decode_frame(pixels, size); }, .blends = false});
    }
    WebPDemuxReleaseIterator(&frame);
    if (WebPChunkIterator exif{}; WebPDemuxGetChunk(chunks.get(), "EXIF", 1, &exif) != 0) {
        animation.orientation = exif_orientation({exif.chunk.bytes, exif.chunk.size});
        WebPDemuxReleaseChunkIterator(&exif);
    }
    return animation;
}

} // namespace idisp
