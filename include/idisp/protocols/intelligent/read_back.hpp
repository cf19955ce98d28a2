#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"

#include <map>

/// The wire has no checksum, so what has been sent is compared with the display's reports.
namespace idisp::intelligent {

Error read_back_differs(const std::string& how);

// These throw that error. A report has only a bitmap's size and its first pixels.
void compare_bitmap(const BitmapReport& store, BitmapNumber number, const Bitmap& sent);
void compare_screens(const Config& sent, const ScreenReport& stored);

/// What one command has sent, and the display should still have. It points into its caller's data.
struct Sent {
    std::map<BitmapNumber, const Bitmap*> bitmaps;
    const Config* screens = nullptr;

    /// Asks for the reports that it needs.
    void read_back(Flasher& flasher) const;
};

} // namespace idisp::intelligent
