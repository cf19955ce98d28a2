#pragma once

#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::intelligent {

struct StoredBitmap {
    BitmapNumber number{};
    int sector = 0;
    Size size;
    std::vector<Rgb565> first_pixels; ///< Only from a hex report.

    /// False if its sector has no header of its own, as after an aborted upload. A deleted bitmap's header can
    /// still pass for one.
    bool has_header = true;
};

struct BitmapReport {
    int last_sector = first_bitmap_sector - 1;
    std::vector<StoredBitmap> bitmaps;

    [[nodiscard]] int free_sectors() const { return std::max(0, last_bitmap_sector - last_sector); }
};

struct ScreenReport {
    Config config;

    /// Why `config` is not everything that the display stores. Empty if it is.
    std::string gap;
    /// The display has never had any screens, as a new board. `config` is then empty.
    bool blank = false;
};

/// From the lines of a report. Throws if they do not add up.
BitmapReport parse_bitmap_report(const Words& lines);

/// Damaged screens are expected after an interrupted config, so they are a `gap` rather than an error.
ScreenReport parse_screen_report(const Words& lines);

/// The first way in which `stored` is not `wanted`. Empty if there is none.
std::string difference(const Config& wanted, const ScreenReport& stored);

} // namespace idisp::intelligent
