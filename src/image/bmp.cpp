#include "idisp/image/formats.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

#include <array>
#include <bit>

namespace idisp {
namespace {

constexpr std::size_t file_header_size = 14;
constexpr std::size_t core_header_size = 12; // OS/2 1.x and Windows 2
constexpr std::size_t info_header_size = 40;

enum class Compression : std::uint32_t { none, rle8, rle4, bit_fields, jpeg, png, alpha_bit_fields };

struct BmpHeader {
    Size size;
    bool top_down = false;
    int bits = 0;
    Compression compression = Compression::none;
    std::array<std::uint32_t, 4> masks{}; // red, green, blue, alpha
    std::vector<Rgba> palette;
    ByteView pixels;

    /// Some programs leave out the last row's padding or the end mark. That is a cut only if the file says so.
    bool shorter_than_declared = false;

    [[nodiscard]] int row(int stored) const { return top_down ? stored : size.height - 1 - stored; }
    [[nodiscard]] bool run_length() const {
        return compression == Compression::rle8 || compression == Compression::rle4;
    }
};

Error cut_short() {
    return damaged("BMP", "the file is cut short");
}

/// Fields past the end of a short OS/2 header are zero.
std::uint32_t field(ByteView info, std::size_t at, std::size_t width = 4) {
    return at + width <= info.size() ? static_cast<std::uint32_t>(read_number(info, at, width, ByteOrder::little)) : 0;
}

void read_geometry(ByteView info, BmpHeader& header) {
    if (info.size() == core_header_size) {
        header.size = checked_size(field(info, 4, 2), field(info, 6, 2));
        header.bits = static_cast<int>(field(info, 10, 2));
        return;
    }
    const std::int64_t height = read_signed(info, 8, 4, ByteOrder::little);
    header.size = checked_size(read_signed(info, 4, 4, ByteOrder::little), height < 0 ? -height : height);
    header.top_down = height < 0;
    header.bits = static_cast<int>(field(info, 14, 2));
    header.compression = static_cast<Compression>(field(info, 16));
}

void check_coding(const BmpHeader& header) {
    const int bits = header.bits;
    const bool packed = bits == 16 || bits == 24 || bits == 32;
    const bool masked =
        header.compression == Compression::bit_fields || header.compression == Compression::alpha_bit_fields;
    const bool plain = header.compression == Compression::none && bits <= 32 &&
                       (std::has_single_bit(static_cast<unsigned>(bits)) || bits == 24);
    if (!plain && !(masked && packed) && !(header.compression == Compression::rle8 && bits == 8) &&
        !(header.compression == Compression::rle4 && bits == 4))
        throw bad_input(format_text("a BMP with {} bits a pixel and compression {} cannot be read", bits,
                                    static_cast<std::uint32_t>(header.compression)),
                        "export it as PNG, or as a 24-bit BMP");
}

/// Masks stand at the same place whether the header includes them or they follow it.
void read_masks(ByteView file, ByteView info, BmpHeader& header) {
    if (header.compression == Compression::none) {
        header.masks = header.bits == 16 ? std::array<std::uint32_t, 4>{0x7C00, 0x03E0, 0x001F, 0}
                                         : std::array<std::uint32_t, 4>{0xFF0000, 0xFF00, 0xFF, 0};
        if (header.bits == 32)
            header.masks[3] = 0xFF000000; // unless it proves to be unused
        return;
    }
    const std::size_t count = info.size() >= 56 || header.compression == Compression::alpha_bit_fields ? 4 : 3;
    for (std::size_t i = 0; i < count; ++i) {
        const std::uint32_t mask = read_u32(file, file_header_size + info_header_size + 4 * i, ByteOrder::little);
        if (mask != 0 && std::countr_zero(mask) + std::popcount(mask) + std::countl_zero(mask) != 32)
            throw damaged("BMP", "a colour mask has gaps");
        header.masks.at(i) = mask;
    }
    // Programs write the masks of a 32-bit file here, or none, and then store 24-bit pixels in the usual way.
    if (const std::uint32_t used = header.masks[0] | header.masks[1] | header.masks[2];
        header.bits == 24 && (used == 0 || used >> 24 != 0))
        header.compression = Compression::none;
    if (header.bits == 24)
        header.masks[3] &= 0xFFFFFF;
}

void read_palette(ByteView table, ByteView info, BmpHeader& header) {
    const std::size_t entry_size = info.size() == core_header_size ? 3 : 4;
    const std::size_t declared = field(info, 32);
    const std::size_t count =
        std::min({std::size_t{1} << header.bits, declared > 0 ? declared : 256, table.size() / entry_size});
    for (std::size_t at = 0; at < count * entry_size; at += entry_size)
        header.palette.push_back({table[at + 2], table[at + 1], table[at], 255});
}

BmpHeader read_header(ByteView file) {
    if (file.size() < file_header_size + core_header_size)
        throw cut_short();
    const std::size_t info_size = read_u32(file, file_header_size, ByteOrder::little);
    const std::size_t pixel_offset = read_u32(file, 10, ByteOrder::little);
    const std::uint64_t info_end = std::uint64_t{file_header_size} + info_size; // which can be past 32 bits
    if ((info_size != core_header_size && info_size < 16) || pixel_offset < info_end)
        throw damaged("BMP", "its header is not valid");
    if (pixel_offset > file.size())
        throw cut_short();
    const ByteView info = file.subspan(file_header_size, info_size);
    BmpHeader header;
    header.pixels = file.subspan(pixel_offset);
    header.shorter_than_declared = file.size() < read_u32(file, 2, ByteOrder::little);
    read_geometry(info, header);
    check_coding(header);
    if (header.bits <= 8)
        read_palette(file.first(pixel_offset).subspan(file_header_size + info_size), info, header);
    else
        read_masks(file, info, header);
    return header;
}

Rgba look_up(const BmpHeader& header, std::size_t index) {
    if (index >= header.palette.size())
        throw damaged("BMP", format_text("a pixel has colour {} of a palette of {}", index, header.palette.size()));
    return header.palette[index];
}

std::uint8_t channel(std::uint32_t pixel, std::uint32_t mask, std::uint8_t absent) {
    if (mask == 0)
        return absent;
    const int shift = std::countr_zero(mask);
    const std::uint64_t max = mask >> shift;
    const std::uint64_t level = (pixel & mask) >> shift;
    return low_byte(max == 255 ? level : (level * 255 + max / 2) / max);
}

void read_row(const BmpHeader& header, ByteView row, std::span<Rgba> out) {
    const auto bits = static_cast<std::size_t>(header.bits);
    for (std::size_t x = 0; x < out.size(); ++x) {
        const std::size_t at = x * bits / 8;
        if (bits <= 8) {
            out[x] = look_up(header, row[at] >> (8 - bits - x * bits % 8) & ((1U << bits) - 1));
        } else if (bits == 24 && header.compression == Compression::none) {
            out[x] = {row[at + 2], row[at + 1], row[at], 255};
        } else {
            const std::uint32_t pixel = field(row, at, bits / 8);
            out[x] = {channel(pixel, header.masks[0], 0), channel(pixel, header.masks[1], 0),
                      channel(pixel, header.masks[2], 0), channel(pixel, header.masks[3], 255)};
        }
    }
}

Image read_rows(const BmpHeader& header) {
    const auto width = static_cast<std::size_t>(header.size.width);
    const std::size_t row_bits = width * static_cast<std::size_t>(header.bits);
    const std::size_t stride = divide_up<std::size_t>(row_bits, 32) * 4;
    const std::size_t needed = stride * static_cast<std::size_t>(header.size.height - 1) +
                               (header.shorter_than_declared ? stride : divide_up<std::size_t>(row_bits, 8));
    if (header.pixels.size() < needed)
        throw cut_short();
    Image image(header.size);
    for (int y = 0; y < header.size.height; ++y)
        read_row(header, header.pixels.subspan(stride * static_cast<std::size_t>(y)),
                 {&image.at(0, header.row(y)), width});
    // Plain 32-bit files have a spare byte, which some programs fill with alpha and the rest with zeros.
    const std::span<Rgba> pixels = image.pixels();
    if (header.compression == Compression::none &&
        std::all_of(pixels.begin(), pixels.end(), [](Rgba p) { return p.a == 0; }))
        for (Rgba& pixel : pixels)
            pixel.a = 255;
    return image;
}

/// Pixels that the runs skip stay transparent.
class RunLengthReader {
public:
    explicit RunLengthReader(const BmpHeader& header) : header_(header), image_(header.size) {}

    Image read() {
        while (y_ < image_.height() &&
               !(at_ == header_.pixels.size() && y_ == image_.height() - 1 && x_ >= image_.width())) {
            const int count = next();
            const std::uint8_t value = next();
            if (count > 0) {
                for (int i = 0; i < count; ++i)
                    put(value, i);
            } else if (value == 1) {
                return std::move(image_);
            } else {
                escape(value);
            }
        }
        if (header_.shorter_than_declared && at_ + 2 > header_.pixels.size())
            throw cut_short();
        return std::move(image_);
    }

private:
    void escape(int code) {
        if (code == 0) {
            x_ = 0;
            ++y_;
        } else if (code == 2) {
            x_ = std::min(x_ + next(), image_.width());
            y_ += next();
        } else {
            std::uint8_t value = 0;
            for (int i = 0; i < code; ++i) {
                if (header_.bits == 8 || i % 2 == 0)
                    value = next();
                put(value, i);
            }
            if (at_ % 2 != 0)
                next();
        }
    }

    std::uint8_t next() {
        if (at_ >= header_.pixels.size())
            throw cut_short();
        return header_.pixels[at_++];
    }

    void put(std::uint8_t value, int position) {
        constexpr int most_padding = 7; // ImageMagick encodes the padding of each row as well
        if (x_ >= image_.width() + most_padding)
            throw damaged("BMP", "a run goes past the end of its row");
        const int index = header_.bits == 8 ? value : (position % 2 == 0 ? value >> 4 : value & 15);
        if (x_ < image_.width())
            image_.at(x_, header_.row(y_)) = look_up(header_, static_cast<std::size_t>(index));
        ++x_;
    }

    const BmpHeader& header_;
    Image image_;
    std::size_t at_ = 0;
    int x_ = 0;
    int y_ = 0;
};

} // namespace

Image decode_bmp(ByteView file) {
    const BmpHeader header = read_header(file);
    if (!header.run_length())
        return read_rows(header);
    refuse_empty_canvas(header.size,
                        std::int64_t{128} * std::ssize(header.pixels)); // two bytes paint at most 255 pixels
    return RunLengthReader(header).read();
}

} // namespace idisp
