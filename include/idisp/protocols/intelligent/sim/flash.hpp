#pragma once

#include "idisp/protocols/intelligent/objects.hpp"

#include <map>

namespace idisp::sim {

/// The display's 8 MiB flash chip. Sectors that were never written read as FF and take no memory. They hold 16-bit
/// words:
///
///     0            The number of screens, and each one's first sector.
///     1 to 199     A screen's number and its count of objects. For each object: type, id, Xstart, Ystart, Xend, Yend,
///                  length, and the data bytes.
///     200          The number of bitmaps, the last sector used, and each one's first sector.
///     201 to 2047  A bitmap's number, width and height, and its pixels, high byte first.
class Flash {
public:
    static constexpr int sector_count = intelligent::last_bitmap_sector + 1;

    /// With an empty list of bitmaps and no screens, unlike a new board's.
    static Flash formatted();

    /// From and to the file of `idisp sim --flash`. It holds the word IDISPFLASH, a 16-bit version (1), each written
    /// sector as a 16-bit number and 4096 bytes, and last the CRC-32 of all that. Numbers are little-endian.
    static Flash load(ByteView file);
    [[nodiscard]] Bytes save() const;

    void erase(int sector);

    /// Programs from the sector's start. As on the chip, that can only clear bits.
    void write(int sector, ByteView bytes);

    /// May run on into the following sectors.
    [[nodiscard]] Bytes read(int sector, std::size_t offset, std::size_t length) const;

    /// Counts up with every change.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }

private:
    std::map<int, Bytes> sectors_;
    std::uint64_t revision_ = 0;
};

/// The firmware's structures in flash, all of little-endian 16-bit words.
namespace store {

constexpr int screen_list_sector = 0;
constexpr int bitmap_list_sector = intelligent::first_bitmap_sector - 1;
constexpr int blank_word = 0xFFFF;

Bytes words(const std::vector<int>& values);

struct BitmapList {
    int count = 0;
    int last_sector = bitmap_list_sector;
    std::vector<int> sectors = std::vector<int>(intelligent::max_bitmaps);

    static BitmapList read(const Flash& flash);
    [[nodiscard]] Bytes bytes() const;
};

struct BitmapHeader {
    int number = 0;
    Size size;

    static BitmapHeader read(const Flash& flash, int sector);
};

std::vector<Rgb565> read_pixels(const Flash& flash, int sector, std::size_t count);

/// True until the first config has been stored.
bool screen_list_is_blank(const Flash& flash);
/// The first sector of each screen. None on a blank chip.
std::vector<int> read_screen_list(const Flash& flash);
Bytes screen_list_bytes(const std::vector<int>& sectors);

/// What the firmware prints whenever it opens a screen on a blank chip.
constexpr std::string_view blank_screen_complaint =
    "[cl] Limiting objects to be read from screen to maxObjects! (down to 128 from 65535)"
    "[cl] Ran out of data buffer when trying to add object #0 ";

struct StoredScreen {
    int announced = 0;
    intelligent::Screen objects; ///< As many as the firmware has room for, up to the first damaged one.

    static StoredScreen read(const Flash& flash, int sector, const intelligent::Firmware& firmware);
};

} // namespace store
} // namespace idisp::sim
