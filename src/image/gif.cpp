// stb_image's own animation reader holds every frame in memory and mishandles "restore to previous". So each
// frame is handed to it as a GIF of its own, and `Animation` puts the frames together.
#include "idisp/image/formats.hpp"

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
        return code == 2 ? clear : code == 3 ? restore : keep;
    }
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

Image decode_frame(ByteView header, const Frame& frame) {
    constexpr std::int64_t most_pixels_a_byte = 2731; // a 12-bit code stands for at most 4096 pixels
    if (frame.area.size().area() > most_pixels_a_byte * std::ssize(frame.data))
        throw damaged("GIF", "a frame has too little data for its size");
    Bytes size;
    append_number(size, static_cast<std::uint64_t>(frame.area.width), 2, ByteOrder::little);
    append_number(size, static_cast<std::uint64_t>(frame.area.height), 2, ByteOrder::little);
    Bytes alone = to_bytes(header);
    std::copy(size.begin(), size.end(), alone.begin() + 6);
    alone[11] = 0; // no background colour
    append(alone, frame.control);
    append(alone, Bytes{image_descriptor, 0, 0, 0, 0});
    append(alone, size);
    append(alone, frame.data);
    alone.push_back(trailer);
    return decode_with_stb(std::move(alone), "GIF");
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
