#include "idisp/protocols/intelligent/upload.hpp"

#include "idisp/protocols/intelligent/plan.hpp"
#include "idisp/protocols/intelligent/read_back.hpp"
#include "idisp/protocols/intelligent/redraw.hpp"

namespace idisp::intelligent {
namespace {

bool may_list_store(Client& client) {
    const ScreenReport screens = client.report_screens();
    return is_of_a_new_simulator(screens) || shows_formatted_store(client, screens.config);
}

void make_sure_of_room(Client& client, std::span<const Bitmap> bitmaps) {
    std::vector<Size> sizes;
    for (const Bitmap& bitmap : bitmaps)
        sizes.push_back(bitmap.size());
    check_room(client.report_bitmaps(false), sizes, "empty it with `idisp bitmap delete --yes`");
}

} // namespace

void upload_all(Client& client, const std::vector<Bitmap>& bitmaps, bool verify,
                const std::function<void(BitmapNumber)>& stored) {
    // The display refuses a bitmap by itself if it has not even one sector for it.
    const bool needs_check = bitmaps.size() > 1 || (!bitmaps.empty() && sectors_for(bitmaps.front().size()) > 1);
    Work work{.commands = (needs_check ? 2U : 0U) + (verify ? 1U : 0U)};
    for (const Bitmap& bitmap : bitmaps)
        work.add(bitmap.size());
    client.expect(work);
    if (!needs_check)
        client.hurry();

    const std::size_t check_before = needs_check && may_list_store(client) ? 0 : 1;
    Sent sent;
    for (std::size_t i = 0; i < bitmaps.size(); ++i) {
        if (i == check_before)
            make_sure_of_room(client, std::span(bitmaps).subspan(i));
        const BitmapNumber number = client.upload(bitmaps[i], i >= check_before ? Room::confirmed : Room::unknown);
        sent.bitmaps[number] = &bitmaps[i];
        stored(number);
    }
    if (verify)
        sent.read_back(client);
}

} // namespace idisp::intelligent
