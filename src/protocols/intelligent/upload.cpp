#include "idisp/protocols/intelligent/upload.hpp"

#include "idisp/protocols/intelligent/redraw.hpp"

namespace idisp::intelligent {
namespace {

bool may_list_store(Flasher& flasher) {
    const ScreenReport screens = flasher.report_screens();
    return is_of_a_new_simulator(screens) || shows_formatted_store(flasher, screens.config);
}

void make_sure_of_room(Flasher& flasher, std::span<const Bitmap> bitmaps) {
    std::vector<Size> sizes;
    for (const Bitmap& bitmap : bitmaps)
        sizes.push_back(bitmap.size());
    check_room(flasher.report_bitmaps(false), sizes, "empty it with `idisp bitmap delete --yes`");
}

/// False if the store may be blank, and so cannot be asked.
bool try_to_make_sure_of_room(Flasher& flasher, std::span<const Bitmap> bitmaps) {
    for (;;) {
        try {
            const bool may_list = may_list_store(flasher);
            if (may_list)
                make_sure_of_room(flasher, bitmaps);
            flasher.await_confirmation();
            return may_list;
        } catch (const OutOfStep&) { // a second attempt starts after an empty poll
        }
    }
}

} // namespace

void upload_all(Flasher& flasher, const std::vector<Bitmap>& bitmaps, bool verify,
                const std::function<void(BitmapNumber)>& stored) {
    // The display refuses a bitmap by itself if it has not even one sector for it.
    const bool needs_check = bitmaps.size() > 1 || (!bitmaps.empty() && sectors_for(bitmaps.front().size()) > 1);
    Work work{.commands = (needs_check ? 2U : 0U) + (verify ? 1U : 0U)};
    for (const Bitmap& bitmap : bitmaps)
        work.add(bitmap.size());
    flasher.expect(work);
    flasher.hurry();

    Room room = needs_check && try_to_make_sure_of_room(flasher, bitmaps) ? Room::confirmed : Room::unknown;
    Sent sent;
    for (std::size_t i = 0; i < bitmaps.size(); ++i) {
        if (i > 0 && room == Room::unknown) { // the first upload has shown that the store is formatted
            make_sure_of_room(flasher, std::span(bitmaps).subspan(i));
            room = Room::confirmed;
        }
        const BitmapNumber number = flasher.upload(bitmaps[i], room);
        sent.bitmaps[number] = &bitmaps[i];
        stored(number);
    }
    if (verify)
        sent.read_back(flasher);
}

} // namespace idisp::intelligent
