#include "idisp/layout/fit/card_tiles.hpp"

#include "idisp/protocols/intelligent/cost.hpp"

namespace idisp::layout {

std::vector<Tile> CardTiles::choose(const RoundedBox& shape, std::int64_t object_cost) {
    std::vector<Tile> best;
    std::optional<std::int64_t> lowest_cost;
    for (const Size size : sizes_to_try(shape)) {
        if (lowest_cost && size.area() > intelligent::max_drawn_pixels)
            continue;
        std::vector<Tile> tiles = drawn_at(shape, size);
        const std::int64_t cost = cost_of(tiles, object_cost);
        if (!lowest_cost || cost < *lowest_cost) {
            lowest_cost = cost;
            best = std::move(tiles);
        }
    }
    for (const Tile& tile : best)
        chosen_.insert(tile.bitmap.get());
    return best;
}

std::vector<Size> CardTiles::sizes_to_try(const RoundedBox& shape) const {
    const Size whole = shape.box.size();
    const auto shortened = [&](int side) { return side >= 3 * shape.corner ? 2 * shape.corner : side; };
    const Size smallest{shortened(whole.width), shortened(whole.height)};
    // At the edges a firmware may draw rectangles but not bitmaps, so there the choice would show.
    if (!firmware_.bitmap_area().contains(shape.box))
        return {smallest};
    if (always_whole_)
        return {whole};
    if (shape.corner == 0)
        return {smallest};
    return {smallest, {smallest.width, whole.height}, whole};
}

std::vector<Tile> CardTiles::drawn_at(const RoundedBox& shape, Size size) {
    const Rect box = shape.box;
    std::vector<Tile> tiles;
    if (size.area() > 0) {
        const Bitmap small = shape.at_size(size);
        const intelligent::ContentHash hash = intelligent::content_hash(small);
        for (const int y : std::set{box.y, box.bottom() - size.height})
            for (const int x : std::set{box.x, box.right() - size.width})
                add_cut(small, hash, {x, y}, tiles);
    }
    for (const auto& [part, color] : shape.flat_parts(size))
        if (const Rect visible = part.intersect(intelligent::screen_area); !visible.empty())
            tiles.push_back({.box = visible, .color = color});
    return tiles;
}

/// A bitmap is cut in the same way wherever it is clear of the screen's edges, so that is done only once.
void CardTiles::add_cut(const Bitmap& pixels, intelligent::ContentHash hash, Point origin, std::vector<Tile>& tiles) {
    const bool is_clear = firmware_.bitmap_area().contains(Rect::at(origin, pixels.size()));
    const Point cut_at = is_clear ? Point() : origin;
    const auto [cut, is_new] = cuts_.try_emplace({hash, cut_at.x, cut_at.y});
    if (is_new) {
        cut->second = cut_into_tiles(pixels, cut_at, 1, firmware_);
        for (Tile& tile : cut->second)
            if (tile.bitmap)
                tile.bitmap = bitmaps_.try_emplace(intelligent::content_hash(*tile.bitmap), tile.bitmap).first->second;
    }
    for (Tile tile : cut->second) {
        tile.box.x += origin.x - cut_at.x;
        tile.box.y += origin.y - cut_at.y;
        tiles.push_back(std::move(tile));
    }
}

std::int64_t CardTiles::cost_of(const std::vector<Tile>& tiles, std::int64_t object_cost) const {
    std::set<const Bitmap*> counted;
    std::int64_t cost = object_cost * std::ssize(tiles);
    for (const Tile& tile : tiles)
        if (tile.bitmap && !chosen_.contains(tile.bitmap.get()) && counted.insert(tile.bitmap.get()).second)
            cost += intelligent::bitmap_cost(tile.bitmap->size());
    return cost;
}

} // namespace idisp::layout
