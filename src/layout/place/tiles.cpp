#include "idisp/layout/place/tiles.hpp"

#include "idisp/image/reduce.hpp"
#include "idisp/protocols/intelligent/cost.hpp"

namespace idisp::layout {
namespace {

Rect scaled_box(Point origin, Rect part, int scale) {
    return {origin.x + part.x * scale, origin.y + part.y * scale, part.width * scale, part.height * scale};
}

/// `area` of a bitmap with as few pixels as show the same. No value if it is all transparent.
std::optional<Tile> simplify(const Bitmap& bitmap, Rect area, Point origin, int scale) {
    Bitmap part = bitmap.crop(area);
    const Rect opaque = opaque_bounds(part);
    if (opaque.empty())
        return std::nullopt;
    part = part.crop(opaque);
    const Rect box = scaled_box(origin, {area.x + opaque.x, area.y + opaque.y, opaque.width, opaque.height}, scale);
    if (const auto color = flat_color(part))
        return Tile{.box = box.intersect(intelligent::screen_area), .color = color};
    const int block = block_size(part);
    return Tile{.box = box, .bitmap = std::make_shared<Bitmap>(shrink(part, block)), .scale = scale * block};
}

void add_tiles(std::vector<Tile>& tiles, const std::optional<Tile>& whole) {
    if (whole && whole->color)
        tiles.push_back(*whole);
    if (!whole || whole->color)
        return;
    for (const Rect& part : split_into_tiles(whole->bitmap->size(), intelligent::max_drawn_pixels))
        if (auto tile = simplify(*whole->bitmap, part, whole->box.origin(), whole->scale))
            tiles.push_back(std::move(*tile));
}

std::int64_t cost(const std::vector<Tile>& tiles) {
    std::int64_t total = 0;
    for (const Tile& tile : tiles)
        total += tile.color ? 0 : intelligent::bitmap_cost(tile.bitmap->size());
    return total;
}

/// An enlarged pixel cannot be cut, so those that straddle the edge are sent apart, at their size on the screen.
std::vector<Tile> keep_inside(const Tile& whole, Rect area) {
    const Rect visible = whole.box.intersect(area);
    const auto add_unscaled = [&](std::vector<Tile>& tiles, Rect part) {
        add_tiles(tiles, simplify(enlarged_part(*whole.bitmap, whole.scale, part), Rect::at({}, part.size()),
                                  {visible.x + part.x, visible.y + part.y}, 1));
    };
    std::vector<Tile> plain;
    add_unscaled(plain, Rect::at({}, visible.size()));
    if (whole.scale == 1)
        return plain;
    const Size fitting{visible.width / whole.scale, visible.height / whole.scale};
    const Size covered{fitting.width * whole.scale, fitting.height * whole.scale};
    std::vector<Tile> with_strips;
    add_tiles(with_strips, simplify(*whole.bitmap, Rect::at({}, fitting), visible.origin(), whole.scale));
    add_unscaled(with_strips, {covered.width, 0, visible.width - covered.width, visible.height});
    add_unscaled(with_strips, {0, covered.height, covered.width, visible.height - covered.height});
    return cost(with_strips) < cost(plain) ? with_strips : plain;
}

} // namespace

Rect enlarged_box(Point origin, Size size, int scale) {
    constexpr std::int64_t longest_side = 1 << 24;
    const auto enlarged = [&](std::int64_t side) { return static_cast<int>(std::min(side * scale, longest_side)); };
    return Rect::at(origin, {enlarged(size.width), enlarged(size.height)});
}

std::vector<Tile> cut_into_tiles(const Bitmap& bitmap, Point origin, int scale, const intelligent::Firmware& firmware) {
    const Size room{std::max(0, intelligent::screen_area.width - origin.x),
                    std::max(0, intelligent::screen_area.height - origin.y)};
    const Rect on_screen =
        bitmap.bounds().intersect({0, 0, divide_up(room.width, scale), divide_up(room.height, scale)});
    const auto whole = simplify(bitmap, on_screen, origin, scale);
    if (whole && !whole->color && firmware.breaks_at_edges && !firmware.bitmap_area().contains(whole->box))
        return keep_inside(*whole, firmware.bitmap_area());
    std::vector<Tile> tiles;
    add_tiles(tiles, whole);
    return tiles;
}

} // namespace idisp::layout
