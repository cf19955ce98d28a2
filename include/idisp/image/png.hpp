#pragma once

#include "idisp/base/bytes.hpp"
#include "idisp/image/formats.hpp"

#include <bit>

/// Between reading a PNG's chunks and decoding its pixels.
namespace idisp::png {

constexpr std::string_view signature = "\x89PNG\r\n\x1A\n";

enum class ColorType : std::uint8_t { grey = 0, rgb = 2, palette = 3, grey_alpha = 4, rgb_alpha = 6 };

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

/// The pixels of a picture or a frame, from the bodies of its data chunks.
Image decode_pixels(const Header& header, Size size, const std::vector<ByteView>& data);
/// The same for the still picture, which may come out as small as the options are going to make it.
Image decode_still(const Header& header, const std::vector<ByteView>& data, const ImageOptions& options);

} // namespace idisp::png
