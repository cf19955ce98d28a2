#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"
#include "idisp/protocols/intelligent/plan.hpp"

#include <map>

namespace idisp::intelligent {

/// Appends the bitmaps to the store, and calls `stored` with each one's number. If they do not all fit, it throws a
/// `StoreRefusal` before the first is sent.
///
/// Only where the screens do not show that the store is formatted does the first go ahead of that check, as nothing but
/// an upload can tell.
void upload_all(Flasher& flasher, const std::vector<Bitmap>& bitmaps, bool verify,
                const std::function<void(BitmapNumber)>& stored);

/// Sends the plan's bitmaps, and then their index. If it is interrupted, it still indexes those that are whole.
void upload_planned(Flasher& flasher, const Content& content, const Plan& plan);
/// Throws unless the store has all of the content's bitmaps, and an index of them.
void compare_planned(const BitmapReport& store, const Content& content, const Plan& plan);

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
