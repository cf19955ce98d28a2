#include "idisp/protocols/intelligent/plan.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/flasher.hpp"

namespace idisp::intelligent {
namespace {

constexpr std::string_view clean_hint = "deploy with --clean-if-needed, which then deletes all bitmaps first";

std::vector<Size> sizes_in(const Content& content, const Plan& plan) {
    std::vector<Size> sizes(plan.indexes(), index_size(entries_per_index));
    for (const auto slot : plan.uploads)
        sizes.push_back(content.at_or_filler(slot).size());
    return sizes;
}

} // namespace

void check_room(const BitmapReport& store, const std::vector<Size>& bitmaps, const std::string& hint) {
    int sectors = 0;
    for (const Size size : bitmaps)
        sectors += sectors_for(size);
    const int free_bitmaps = max_bitmaps - count_of(store.bitmaps);
    const int free_sectors = store.free_sectors();
    if (count_of(bitmaps) <= free_bitmaps && sectors <= free_sectors)
        return;
    throw StoreRefusal(
        Status::refused,
        format_text("the display's bitmap store is full: this needs {} in {}, and there is room for {} in {}",
                    counted(bitmaps.size(), "bitmap"), counted(sectors, "sector"), counted(free_bitmaps, "bitmap"),
                    counted(free_sectors, "sector")),
        store.last_sector < first_bitmap_sector ? "use fewer or smaller images" : hint);
}

std::size_t Plan::new_bitmaps() const {
    return uploads.size() - static_cast<std::size_t>(std::count(uploads.begin(), uploads.end(), std::nullopt));
}

std::size_t Plan::indexes() const {
    return divide_up(new_bitmaps() + revocations.size(), entries_per_index);
}

Plan plan_deploy(const Content& content, const BitmapReport& store, const std::vector<BitmapNumber>& cut) {
    const auto stored_at = [&](BitmapNumber number) -> const StoredBitmap& {
        return store.bitmaps.at(static_cast<std::size_t>(number));
    };
    const auto known = read_indexes(store, cut);
    const int next = count_of(store.bitmaps);
    Plan plan;
    plan.first_number = static_cast<BitmapNumber>(next);
    plan.numbers.resize(content.bitmaps.size());

    std::vector<Slot> missing;
    for (std::size_t i = 0; i < content.bitmaps.size(); ++i) {
        const bool pinned = content.pin && content.pin->slot == static_cast<Slot>(i);
        const ContentHash wanted = content_hash(content.bitmaps[i]);
        const auto found = std::find_if(known.begin(), known.end(), [&](const auto& entry) {
            return vouches_for(entry.second, wanted) && matches(stored_at(entry.first), content.bitmaps[i]) &&
                   (!pinned || entry.first == content.pin->number);
        });
        if (found != known.end()) {
            plan.numbers[i] = found->first;
            ++plan.reused;
        } else if (pinned && plan.first_number > content.pin->number) {
            throw StoreRefusal(Status::refused,
                               format_text("this firmware's sliders draw bitmap {}, and that number is taken",
                                           number_of(content.pin->number)),
                               std::string(clean_hint));
        } else {
            missing.push_back(static_cast<Slot>(i));
        }
    }

    plan.uploads = order_uploads(content, missing, next);
    for (std::size_t i = 0; i < plan.uploads.size(); ++i)
        if (const auto slot = plan.uploads[i])
            plan.numbers.at(static_cast<std::size_t>(*slot)) = static_cast<BitmapNumber>(store.bitmaps.size() + i);
    for (const BitmapNumber number : cut)
        if (number < plan.first_number && looks_like_index(stored_at(number)))
            plan.revocations.push_back(number);
    check_room(store, sizes_in(content, plan), std::string(clean_hint));
    plan.config = link(content, plan.numbers);
    return plan;
}

} // namespace idisp::intelligent
