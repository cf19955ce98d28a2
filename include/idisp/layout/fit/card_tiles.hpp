#pragma once

#include "idisp/base/words.hpp"
#include "idisp/layout/place/art.hpp"
#include "idisp/layout/place/tiles.hpp"
#include "idisp/protocols/intelligent/index.hpp"

#include <set>

namespace idisp::layout {

/// Chooses the tiles for rounded boxes. A box is drawn small, once in each corner, and rectangles cover what is not
/// wanted of that. Boxes of any size then share one bitmap. Drawing it larger takes longer to send, but fewer objects.
class CardTiles {
public:
    /// With `always_whole`, a box is one picture wherever the firmware can draw that.
    CardTiles(const intelligent::Firmware& firmware, bool always_whole)
        : firmware_(firmware), always_whole_(always_whole) {}

    /// The cheapest, given the bitmaps that earlier boxes need anyway. An object costs as much as `object_cost` pixels.
    std::vector<Tile> choose(const RoundedBox& shape, std::int64_t object_cost);

private:
    [[nodiscard]] std::vector<Size> sizes_to_try(const RoundedBox& shape) const;
    std::vector<Tile> drawn_at(const RoundedBox& shape, Size size);
    void add_cut(const Bitmap& pixels, intelligent::ContentHash hash, Point origin, std::vector<Tile>& tiles);
    [[nodiscard]] std::int64_t cost_of(const std::vector<Tile>& tiles, std::int64_t object_cost) const;

    const intelligent::Firmware& firmware_;
    bool always_whole_;
    std::map<std::tuple<intelligent::ContentHash, int, int>, std::vector<Tile>> cuts_;
    std::map<intelligent::ContentHash, std::shared_ptr<const Bitmap>> bitmaps_; ///< Equal ones are the same one.
    std::set<const Bitmap*> chosen_;
};

} // namespace idisp::layout
