#include "idisp/layout/fit/passes.hpp"

#include "idisp/image/reduce.hpp"
#include "idisp/protocols/intelligent/cost.hpp"
#include "idisp/protocols/intelligent/index.hpp"

#include <algorithm>

namespace idisp::layout {
namespace {

/// How often each card's corners and each bitmap are used.
struct Uses {
    std::map<intelligent::ContentHash, int> corners;
    std::map<std::optional<intelligent::Slot>, int> bitmaps;
};

Uses count_uses(const std::vector<PlacedScreen>& screens) {
    Uses uses;
    for (const PlacedScreen& screen : screens) {
        for (const Placed& placed : screen) {
            if (const auto* card = std::get_if<RoundedBox>(&placed.art))
                ++uses.corners[intelligent::content_hash(card->corners)];
            for (const std::optional<intelligent::Slot>& slot : placed.linkable.slots)
                ++uses.bitmaps[slot];
        }
    }
    return uses;
}

/// Three objects in a row that make one button.
struct ButtonParts {
    const RoundedBox& card;
    Placed& press;
    const Patch& caption;
};

std::optional<ButtonParts> button_parts_at(std::span<Placed> objects) {
    if (objects.size() < 3 || objects[0].item != objects[2].item)
        return std::nullopt;
    const auto* card = std::get_if<RoundedBox>(&objects[0].art);
    const auto* caption = std::get_if<Patch>(&objects[2].art);
    const bool is_press = objects[1].only_takes_presses && objects[1].object().type == ObjectType::button;
    if (card == nullptr || !is_press || caption == nullptr || !card->box.contains(caption->box()))
        return std::nullopt;
    return ButtonParts{*card, objects[1], *caption};
}

bool is_quicker_whole(const ButtonParts& button, Uses& uses, const Artwork& artwork) {
    using intelligent::bitmap_cost;
    const bool shares_nothing = uses.corners[intelligent::content_hash(button.card.corners)] == 1 &&
                                uses.bitmaps[button.press.slot(0)] == 1 && uses.bitmaps[button.press.slot(1)] == 1;
    const std::int64_t in_parts =
        bitmap_cost(button.card.corners.size()) + 2 * bitmap_cost(artwork.find(button.press.slot(1))->size());
    return shares_nothing && 2 * bitmap_cost(button.card.box.size()) < in_parts;
}

void give_whole_faces(const ButtonParts& button, const intelligent::Firmware& firmware, Artwork& artwork) {
    const Rect box = button.card.box;
    intelligent::ButtonData data = button_data(button.press, firmware);
    Bitmap up = button.card.at_size(box.size());
    button.caption.draw_on(up, box.origin());
    const Bitmap& line = *artwork.find(button.press.slot(1));
    const Patch enlarged_line{.origin = {},
                              .pixels = enlarged_part(line, data.scale, enlarged_box({}, line.size(), data.scale))};
    Bitmap down = up;
    enlarged_line.draw_on(down);

    data.scale = 1;
    button.press.linkable.object.data = encode_data(data, firmware);
    button.press.linkable.slots = {artwork.store(std::move(up)), artwork.store(std::move(down))};
    button.press.bitmap_box = box;
    button.press.only_takes_presses = false;
}

} // namespace

void draw_lone_buttons_whole(Draft& draft) {
    Uses uses = count_uses(draft.screens);
    for (PlacedScreen& screen : draft.screens) {
        for (std::size_t first = 0; first < screen.size(); ++first) {
            const std::span<Placed> rest = std::span(screen).subspan(first);
            const std::optional<ButtonParts> button = button_parts_at(rest);
            if (!button || !is_quicker_whole(*button, uses, draft.artwork))
                continue;
            // A press draws a whole face again, so nothing may lie on it.
            const auto lies_on_it = [&](const Placed& later) {
                return !later.object().box.intersect(button->card.box).empty();
            };
            const bool is_covered = std::any_of(rest.begin() + 3, rest.end(), lies_on_it);
            if (is_covered || !draft.firmware.bitmap_area().contains(button->card.box))
                continue;
            give_whole_faces(*button, draft.firmware, draft.artwork);
            const auto card = screen.begin() + static_cast<std::ptrdiff_t>(first);
            const auto caption = card + 2;
            screen.erase(caption);
            screen.erase(card);
        }
    }
}

} // namespace idisp::layout
