#include "idisp/image/reduce.hpp"

#include "idisp/base/words.hpp"

#include <map>
#include <numeric>

namespace idisp {
namespace {

class Tiler {
public:
    explicit Tiler(int most_pixels) : most_(most_pixels) {}

    void split(Rect area, std::vector<Rect>& tiles) {
        while (!area.empty()) {
            const Band band = best(area.size()).first_band;
            const int length = band.across ? area.width : area.height;
            for (int i = 0; i < band.tiles; ++i) {
                const int from = static_cast<int>(std::int64_t{length} * i / band.tiles);
                const int to = static_cast<int>(std::int64_t{length} * (i + 1) / band.tiles);
                tiles.push_back(band.across ? Rect{area.x + from, area.y, to - from, band.depth}
                                            : Rect{area.x, area.y + from, band.depth, to - from});
            }
            const Size left = without(area.size(), band);
            area = Rect::at({area.right() - left.width, area.bottom() - left.height}, left);
        }
    }

private:
    /// A strip along the top (across) or down the left side, cut into equal tiles.
    struct Band {
        bool across = true;
        int tiles = 0;
        int depth = 0;
    };

    struct Plan {
        std::int64_t tiles = 0;
        Band first_band;
    };

    /// Above this many tiles the search would take long, so the fullest band is taken without looking further.
    static constexpr std::int64_t searched_up_to = 12;

    static Size without(Size size, Band band) {
        return band.across ? Size{size.width, size.height - band.depth} : Size{size.width - band.depth, size.height};
    }

    [[nodiscard]] std::vector<Band> bands(Size size, std::int64_t most_tiles) const {
        std::vector<Band> all;
        for (int tiles = 1; tiles <= most_tiles; ++tiles) {
            for (const bool across : {true, false}) {
                const int length = across ? size.width : size.height;
                const int depth = std::min(across ? size.height : size.width, most_ / divide_up(length, tiles));
                if (depth > 0 && tiles <= length)
                    all.push_back({across, tiles, depth});
            }
        }
        return all;
    }

    Plan best(Size size) {
        const auto fewest = divide_up<std::int64_t>(size.area(), most_);
        if (fewest == 0)
            return {};
        if (const auto known = plans_.find({size.width, size.height}); known != plans_.end())
            return known->second;
        Plan plan;
        std::int64_t fullest = 0;
        for (const Band band : bands(size, fewest + 1)) {
            const Size rest = without(size, band);
            if (fewest > searched_up_to) {
                if (const std::int64_t fill = (size.area() - rest.area()) / band.tiles; fill > fullest) {
                    fullest = fill;
                    plan = {fewest, band};
                }
            } else if (plan.tiles == 0 || band.tiles + divide_up<std::int64_t>(rest.area(), most_) < plan.tiles) {
                if (const std::int64_t tiles = band.tiles + best(rest).tiles; plan.tiles == 0 || tiles < plan.tiles)
                    plan = {tiles, band};
            }
        }
        return plans_[{size.width, size.height}] = plan;
    }

    int most_;
    std::map<std::pair<int, int>, Plan> plans_;
};

} // namespace

Rect opaque_bounds(const Bitmap& bitmap) {
    return bitmap.bounds_without(Rgb565::transparent);
}

std::optional<Rgb565> flat_color(const Bitmap& bitmap) {
    const auto pixels = bitmap.pixels();
    if (pixels.empty() || pixels[0] == Rgb565::transparent ||
        std::any_of(pixels.begin(), pixels.end(), [&](Rgb565 pixel) { return pixel != pixels[0]; }))
        return std::nullopt;
    return pixels[0];
}

/// Each run of one colour in a row either lengthens the same run in the row above, or starts a rectangle.
std::optional<std::vector<FlatArea>> flat_areas(const Bitmap& bitmap, std::size_t most) {
    std::vector<FlatArea> areas;
    for (int y = 0; y < bitmap.height(); ++y) {
        for (int x = 0, end = 0; x < bitmap.width(); x = end) {
            const Rgb565 color = bitmap.at(x, y);
            while (end < bitmap.width() && bitmap.at(end, y) == color)
                ++end;
            const auto is_above = [&](const FlatArea& flat) {
                return flat.color == color && flat.area.x == x && flat.area.right() == end && flat.area.bottom() == y;
            };
            if (const auto above = std::find_if(areas.begin(), areas.end(), is_above); above != areas.end())
                ++above->area.height;
            else if (color != Rgb565::transparent)
                areas.push_back({{x, y, end - x, 1}, color});
            if (areas.size() > most)
                return std::nullopt;
        }
    }
    return areas;
}

int block_size(const Bitmap& bitmap) {
    int size = std::gcd(bitmap.width(), bitmap.height());
    for (int y = 0; y < bitmap.height() && size > 1; ++y) {
        for (int x = 0; x < bitmap.width(); ++x) {
            if (x > 0 && bitmap.at(x, y) != bitmap.at(x - 1, y))
                size = std::gcd(size, x);
            if (y > 0 && bitmap.at(x, y) != bitmap.at(x, y - 1))
                size = std::gcd(size, y);
        }
    }
    return std::max(size, 1);
}

Bitmap shrink(const Bitmap& bitmap, int factor) {
    Bitmap small({bitmap.width() / factor, bitmap.height() / factor});
    for (int y = 0; y < small.height(); ++y)
        for (int x = 0; x < small.width(); ++x)
            small.at(x, y) = bitmap.at(x * factor, y * factor);
    return small;
}

Bitmap enlarged_part(const Bitmap& bitmap, int factor, Rect area) {
    Bitmap part(area.size());
    for (int y = 0; y < area.height; ++y)
        for (int x = 0; x < area.width; ++x)
            part.at(x, y) = bitmap.at((area.x + x) / factor, (area.y + y) / factor);
    return part;
}

std::vector<Rect> split_into_tiles(Size size, int most_pixels) {
    std::vector<Rect> tiles;
    Tiler(most_pixels).split(Rect::at({}, size), tiles);
    std::sort(tiles.begin(), tiles.end(),
              [](const Rect& a, const Rect& b) { return a.y != b.y ? a.y < b.y : a.x < b.x; });
    return tiles;
}

} // namespace idisp
