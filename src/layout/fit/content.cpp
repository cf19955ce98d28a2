#include "idisp/layout/fit/passes.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {
namespace {

std::string describe_use(const Placed& placed, const Layout& layout, std::size_t screen) {
    const std::string place = "on screen " + layout.describe_screen(screen);
    if (placed.item == nullptr)
        return "the invisible screenbuttons";
    const Item& item = *placed.item;
    const std::vector<ImageSource> images = item.details->images();
    std::string name = item.name;
    if (name.empty())
        name = images.empty() ? item.details->gist() : images.front().file.value_or(item.details->gist());
    std::string use = placed.only_takes_presses ? "a press of the " : "the ";
    use += item.type->name + " ";
    use += name.empty() ? format_text("at {},{}", item.origin.x, item.origin.y) : quote(name);
    if (placed.joined_with > 0)
        use += format_text(" and {} more", placed.joined_with);
    return use + " " + place;
}

} // namespace

std::vector<Bitmap> keep_used_bitmaps(Draft& draft) {
    const std::vector<Bitmap>& bitmaps = draft.artwork.bitmaps();
    std::vector<std::vector<intelligent::Slot*>> uses(bitmaps.size());
    for (PlacedScreen& screen : draft.screens)
        for (Placed& placed : screen)
            for (std::optional<intelligent::Slot>& slot : placed.linkable.slots)
                if (slot)
                    uses.at(static_cast<std::size_t>(*slot)).push_back(&*slot);
    std::vector<Bitmap> kept;
    for (std::size_t i = 0; i < bitmaps.size(); ++i) {
        if (uses[i].empty() && i >= draft.layout.bitmaps.size())
            continue;
        for (intelligent::Slot* slot : uses[i])
            *slot = static_cast<intelligent::Slot>(kept.size());
        kept.push_back(bitmaps[i]);
    }
    return kept;
}

Words describe_bitmaps(const Draft& draft, std::size_t count) {
    Words uses(count);
    for (std::size_t s = 0; s < draft.screens.size(); ++s)
        for (const Placed& placed : draft.screens[s])
            for (const std::optional<intelligent::Slot>& slot : placed.linkable.slots)
                if (slot && uses.at(static_cast<std::size_t>(*slot)).empty())
                    uses.at(static_cast<std::size_t>(*slot)) = describe_use(placed, draft.layout, s);
    return uses;
}

intelligent::Content to_content(const Draft& draft, std::vector<Bitmap> bitmaps) {
    intelligent::Content content{.firmware = &draft.firmware, .bitmaps = std::move(bitmaps), .screens = {}, .pin = {}};
    for (const PlacedScreen& screen : draft.screens) {
        std::vector<intelligent::LinkableObject>& objects = content.screens.emplace_back();
        for (const Placed& placed : screen) {
            const std::optional<intelligent::Slot> track = placed.slot(0);
            if (placed.object().type == ObjectType::slider && draft.firmware.slider_bitmap && track)
                content.pin = {.slot = *track, .number = *draft.firmware.slider_bitmap};
            objects.push_back(placed.linkable);
        }
    }
    return content;
}

} // namespace idisp::layout
