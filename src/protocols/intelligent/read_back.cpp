#include "idisp/protocols/intelligent/upload.hpp"

#include "idisp/base/format.hpp"
#include "idisp/protocols/intelligent/index.hpp"

namespace idisp::intelligent {

Error read_back_differs(const std::string& how) {
    return {Status::refused, "the read-back differs: " + how,
            "run the command again; if it stays so, check the display's wiring, and which firmware it has"};
}

void compare_bitmap(const BitmapReport& store, BitmapNumber number, const Bitmap& sent) {
    const auto index = static_cast<std::size_t>(number);
    if (index >= store.bitmaps.size() || !matches(store.bitmaps[index], sent))
        throw read_back_differs(format_text("bitmap {} is not as it was sent", index));
}

void compare_screens(const Config& sent, const ScreenReport& stored) {
    if (const std::string how = difference(sent, stored); !how.empty())
        throw read_back_differs(how);
}

void Sent::read_back(Flasher& flasher) const {
    if (!bitmaps.empty()) {
        const BitmapReport store = flasher.report_bitmaps(true);
        for (const auto& [number, bitmap] : bitmaps)
            compare_bitmap(store, number, *bitmap);
    }
    if (screens != nullptr)
        compare_screens(*screens, flasher.report_screens());
}

} // namespace idisp::intelligent
