// giflib's own reader for whole files holds every frame in memory. So the blocks are listed here, each frame is handed
// to it as a GIF of its own, and `Animation` puts the frames together.
#include "idisp/base/bytes.hpp"
#include "idisp/image/formats.hpp"

#include <gif_lib.h>

#include <memory>
#include <utility>

namespace idisp {
namespace {

constexpr std::size_t header_size = 13;
constexpr std::size_t descriptor_size = 10;
constexpr std::size_t control_size = 8;
constexpr std::uint8_t extension = 0x21;
constexpr std::uint8_t graphic_control = 0xF9;
constexpr std::uint8_t image_descriptor = 0x2C;
constexpr std::uint8_t trailer = 0x3B;

struct Frame {
    Rect area;
    ByteView control; ///< The graphic control extension, if there is one.
    ByteView data;    ///< From the descriptor's flags to the end of the pixels.

    [[nodiscard]] Animation::Disposal disposal() const {
        using enum Animation::Disposal;
        const int code = control.empty() ? 0 : control[3] >> 2 & 7;
        if (code == 2)
            return clear;
        return code == 3 ? restore : keep;
    }
    /// The palette index that stands for no colour, or -1.
    [[nodiscard]] int transparent_index() const { return !control.empty() && (control[3] & 1) != 0 ? control[6] : -1; }
    [[nodiscard]] Duration delay() const {
        return (control.empty() ? 0 : read_u16(control, 4, ByteOrder::little)) * 10ms;
    }
};

std::uint8_t byte_at(ByteView file, std::size_t at) {
    if (at >= file.size())
        throw damaged("GIF", "the file is cut short");
    return file[at];
}

int word_at(ByteView file, std::size_t at) {
    return byte_at(file, at) | byte_at(file, at + 1) << 8;
}

std::size_t palette_size(std::uint8_t flags) {
    return (flags & 0x80) != 0 ? std::size_t{6} << (flags & 7) : 0;
}

std::size_t skip_blocks(ByteView file, std::size_t at) {
    while (byte_at(file, at) != 0)
        at += file[at] + std::size_t{1};
    return at + 1;
}

std::vector<Frame> list_frames(ByteView file, std::size_t at) {
    std::vector<Frame> frames;
    ByteView control;
    while (byte_at(file, at) != trailer) {
        const std::size_t start = at;
        if (file[at] == extension) {
            at = skip_blocks(file, at + 2);
            if (file[start + 1] == graphic_control && at - start == control_size)
                control = file.subspan(start, control_size);
        } else if (file[at] == image_descriptor) {
            const Size size = checked_size(word_at(file, at + 5), word_at(file, at + 7));
            const Rect area = Rect::at({word_at(file, at + 1), word_at(file, at + 3)}, size);
            const std::size_t flags = at + descriptor_size - 1;
            at = skip_blocks(file, flags + 1 + palette_size(byte_at(file, flags)) + 1);
            frames.push_back({area, std::exchange(control, {}), file.subspan(flags, at - flags)});
        } else if (file[at] == 0) {
            ++at;
        } else {
            throw damaged("GIF", "it has a block of an unknown kind");
        }
    }
    if (frames.empty())
        throw damaged("GIF", "it has no frames");
    return frames;
}

/// An index past the palette's end is transparent.
std::array<Rgba, 256> colors_of(const GifFileType& gif, const Frame& frame) {
    const ColorMapObject* palette = gif.Image.ColorMap != nullptr ? gif.Image.ColorMap : gif.SColorMap;
    if (palette == nullptr)
        throw damaged("GIF", "it has no palette");
    std::array<Rgba, 256> colors{};
    for (int index = 0; index < std::min(palette->ColorCount, count_of(colors)); ++index) {
        const GifColorType color = palette->Colors[index];
        if (index != frame.transparent_index())
            colors.at(static_cast<std::size_t>(index)) = {color.Red, color.Green, color.Blue, 255};
    }
    return colors;
}

/// The rows in the order in which the file has them.
std::vector<int> row_order(int height, bool interlaced) {
    struct Pass {
        int first;
        int step;
    };
    const std::vector<Pass> passes =
        interlaced ? std::vector<Pass>{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : std::vector<Pass>{{0, 1}};
    std::vector<int> rows;
    for (const Pass pass : passes)
        for (int y = pass.first; y < height; y += pass.step)
            rows.push_back(y);
    return rows;
}

int read_bytes(GifFileType* gif, GifByteType* out, int wanted) {
    ByteView& rest = *static_cast<ByteView*>(gif->UserData);
    const std::size_t count = std::min(rest.size(), static_cast<std::size_t>(wanted));
    std::copy_n(rest.begin(), count, out);
    rest = rest.subspan(count);
    return static_cast<int>(count);
}

Image decode_frame(ByteView header, const Frame& frame) {
    constexpr std::int64_t most_pixels_a_byte = 2731; // a 12-bit code stands for at most 4096 pixels
    const Size size = frame.area.size();
    if (size.area() > most_pixels_a_byte * std::ssize(frame.data))
        throw damaged("GIF", "a frame has too little data for its size");
    Bytes alone = to_bytes(header);
    append_number(alone, 0, 4, ByteOrder::little); // the frame's place
    append_number(alone, static_cast<std::uint64_t>(size.width), 2, ByteOrder::little);
    append_number(alone, static_cast<std::uint64_t>(size.height), 2, ByteOrder::little);
    append(alone, frame.data);

    ByteView rest = alone;
    const auto close = [](GifFileType* gif) { DGifCloseFile(gif, nullptr); };
    const std::unique_ptr<GifFileType, decltype(close)> gif(DGifOpen(&rest, read_bytes, nullptr), close);
    if (!gif || DGifGetImageDesc(gif.get()) != GIF_OK)
        throw damaged("GIF", "a frame's header is not valid");
    const std::array<Rgba, 256> colors = colors_of(*gif, frame);
    Image image(size);
    Bytes row(static_cast<std::size_t>(size.width));
    for (const int y : row_order(size.height, gif->Image.Interlace)) {
        if (DGifGetLine(gif.get(), row.data(), size.width) != GIF_OK)
            throw damaged("GIF", "a frame's pixels are corrupt, or too few");
        std::transform(row.begin(), row.end(), &image.at(0, y), [&](std::uint8_t index) { return colors[index]; });
    }
    return image;
}

} // namespace

Animation read_gif(ByteView file) {
    const std::size_t first_block = header_size + palette_size(byte_at(file, 10));
    const std::vector<Frame> frames = list_frames(file, first_block);
    Animation animation{checked_size(std::max(word_at(file, 6), frames[0].area.right()),
                                     std::max(word_at(file, 8), frames[0].area.bottom())),
                        {}};
    for (const Frame& frame : frames)
        animation.frames.push_back({frame.area, [=] { return decode_frame(file.first(first_block), frame); },
                                    frame.delay(), frame.disposal()});
    return animation;
}

} // namespace idisp
