#include "idisp/layout/fit/passes.hpp"

#include "idisp/image/reduce.hpp"
#include "idisp/layout/fit/card_tiles.hpp"
#include "idisp/layout/fit/patches.hpp"
#include "idisp/protocols/intelligent/cost.hpp"

namespace idisp::layout {
namespace {

void append_tiles(PlacedScreen& screen, const std::vector<Tile>& tiles, const Item* item, int joined_with = 0) {
    for (const Tile& tile : tiles) {
        Placed& placed = screen.emplace_back();
        placed.item = item;
        placed.at = item->at;
        placed.art = tile;
        placed.joined_with = joined_with;
    }
}

/// The screens with all their art as tiles. It stores nothing, so the result can be thrown away.
std::vector<PlacedScreen> in_tiles(const std::vector<PlacedScreen>& screens, std::vector<PatchSet> lifted,
                                   const intelligent::Firmware& firmware, Encoding encoding) {
    CardTiles cards(firmware, encoding == Encoding::plain);
    const auto add_patch = [&](PlacedScreen& screen, const Patch& patch) {
        append_tiles(screen, cut_into_tiles(patch.pixels, patch.origin, 1, firmware), patch.item, patch.others);
    };
    join_patches(lifted);
    std::vector<PlacedScreen> tiled(screens.size());
    for (std::size_t s = 0; s < screens.size(); ++s) {
        for (const Placed& placed : screens[s]) {
            if (const auto* patch = std::get_if<Patch>(&placed.art))
                add_patch(tiled[s], *patch);
            else if (const auto* box = std::get_if<RoundedBox>(&placed.art))
                append_tiles(tiled[s], cards.choose(*box, lifted[s].object_cost), placed.item);
            else
                tiled[s].push_back(placed);
        }
        for (const Patch& patch : lifted[s].patches)
            add_patch(tiled[s], patch);
    }
    return tiled;
}

/// A picture is its own object with its own id, unless its screen is too full for that. As a patch it can be joined to
/// its neighbours.
void turn_pictures_into_patches(PlacedScreen& screen, const Artwork& artwork) {
    for (Placed& placed : screen) {
        const bool is_from_file = placed.object().type == ObjectType::picture && !placed.is_art() && !placed.is_raw() &&
                                  !placed.has_numbered_bitmap;
        const Bitmap* bitmap = is_from_file ? artwork.find(placed.slot(0)) : nullptr;
        if (bitmap != nullptr && bitmap->size() == placed.bitmap_box.size())
            placed.art = Patch{.origin = placed.bitmap_box.origin(), .pixels = *bitmap, .item = placed.item};
    }
}

/// A sign such as a plus is sent far more quickly as a few rectangles than as a bitmap, unless that bitmap serves
/// elsewhere too. Room is left on the screen for what later steps may have to add.
void turn_signs_into_rectangles(std::vector<PlacedScreen>& screens, const intelligent::Firmware& firmware) {
    constexpr int most_rectangles = 32;
    constexpr int room_to_leave = 16;
    const auto bitmap_of = [](const Placed& placed) {
        const auto* tile = std::get_if<Tile>(&placed.art);
        return tile != nullptr && tile->scale == 1 ? tile->bitmap.get() : nullptr;
    };
    std::map<intelligent::ContentHash, int> uses;
    for (const PlacedScreen& screen : screens)
        for (const Placed& placed : screen)
            if (const Bitmap* bitmap = bitmap_of(placed))
                ++uses[intelligent::content_hash(*bitmap)];
    for (PlacedScreen& screen : screens) {
        int spare = spare_objects(screen, firmware) - room_to_leave;
        for (const Placed& placed : std::exchange(screen, {})) {
            const Bitmap* bitmap = bitmap_of(placed);
            const auto most = static_cast<std::size_t>(std::clamp(spare, 0, most_rectangles));
            const auto areas = bitmap != nullptr ? flat_areas(*bitmap, most) : std::nullopt;
            if (!areas || uses[intelligent::content_hash(*bitmap)] > 1) {
                screen.push_back(placed);
                continue;
            }
            const Rect box = std::get<Tile>(placed.art).box;
            for (const auto& [area, color] : *areas)
                append_tiles(screen, {{.box = Rect::at({box.x + area.x, box.y + area.y}, area.size()), .color = color}},
                             placed.item);
            spare -= count_of(*areas);
        }
    }
}

void make_object(Placed& placed, const Tile& tile, const intelligent::Firmware& firmware, Artwork& artwork) {
    intelligent::Object& object = placed.linkable.object;
    object.box = tile.box;
    if (tile.color) {
        object.type = ObjectType::rectangle;
        object.data = encode_data(intelligent::RectangleData{*tile.color}, firmware);
    } else {
        object.type = ObjectType::picture;
        object.data = encode_data(intelligent::PictureData{.scale = tile.scale}, firmware);
        placed.linkable.slots = {artwork.store(*tile.bitmap)};
        placed.bitmap_box = tile.box;
    }
}

} // namespace

void encode_art(Draft& draft, Encoding encoding) {
    const intelligent::Firmware& firmware = draft.firmware;
    std::vector<PlacedScreen> rest(draft.screens.size());
    std::vector<PatchSet> lifted(draft.screens.size());
    const auto lift = [&](std::size_t s, std::int64_t object_cost) {
        rest[s] = draft.screens[s];
        lifted[s].object_cost = object_cost;
        if (encoding == Encoding::cheapest)
            lifted[s].patches = lift_patches(rest[s], firmware);
    };
    for (std::size_t s = 0; s < draft.screens.size(); ++s)
        lift(s, intelligent::object_cost);
    std::vector<PlacedScreen> tiled = in_tiles(rest, lifted, firmware, encoding);

    // On a screen with too many objects, each is made to count for more and more until they fit.
    for (const std::int64_t object_cost : {400, 2000, 8000, 30000}) {
        bool tries_again = false;
        for (std::size_t s = 0; s < draft.screens.size(); ++s) {
            if (spare_objects(tiled[s], firmware) >= 0)
                continue;
            turn_pictures_into_patches(draft.screens[s], draft.artwork);
            lift(s, object_cost);
            const bool is_hopeless = count_of(rest[s]) > firmware.objects_per_screen;
            tries_again = tries_again || !is_hopeless;
        }
        if (!tries_again)
            break;
        tiled = in_tiles(rest, lifted, firmware, encoding);
    }

    // A layout for another firmware may well end up on this one, where its rectangles get the wrong colours.
    if (encoding == Encoding::cheapest && firmware.swaps_rectangle_color)
        turn_signs_into_rectangles(tiled, firmware);

    for (PlacedScreen& screen : tiled) {
        for (Placed& placed : screen) {
            if (const auto* tile = std::get_if<Tile>(&placed.art)) {
                placed.linkable.object.id = draft.spare_ids.take();
                make_object(placed, *tile, firmware, draft.artwork);
                placed.art = {};
            }
        }
    }
    draft.screens = std::move(tiled);
}

} // namespace idisp::layout
