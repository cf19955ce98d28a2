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
    do {
        const Size size = checked_size(frame.width, frame.height);
        const ByteView pixels(frame.fragment.bytes, frame.fragment.size);
        animation.frames.push_back({Rect::at({frame.x_offset, frame.y_offset}, size),
                                    [=] { return decode_frame(pixels, size); }, frame.duration * 1ms,
                                    frame.dispose_method == WEBP_MUX_DISPOSE_BACKGROUND ? Animation::Disposal::clear
                                                                                        : Animation::Disposal::keep,
                                    frame.frame_num > 1 && frame.blend_method == WEBP_MUX_BLEND});
    } while (WebPDemuxNextFrame(&frame) != 0);
    WebPDemuxReleaseIterator(&frame);
    if (WebPChunkIterator exif{}; WebPDemuxGetChunk(chunks.get(), "EXIF", 1, &exif) != 0) {
        animation.orientation = exif_orientation({exif.chunk.bytes, exif.chunk.size});
        WebPDemuxReleaseChunkIterator(&exif);
    }
    return animation;
}

} // namespace idisp
