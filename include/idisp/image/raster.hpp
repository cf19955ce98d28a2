#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/image/color.hpp"

namespace idisp {

/// A rectangle of pixels in rows, from the top left.
template <typename Pixel>
class Raster {
public:
    Raster() = default;
    explicit Raster(Size size, Pixel color = {}) : size_(size), pixels_(static_cast<std::size_t>(size.area()), color) {}

    /// `pixels` must be as many as `size` needs.
    Raster(Size size, std::vector<Pixel> pixels) : size_(size), pixels_(std::move(pixels)) {}

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] int width() const { return size_.width; }
    [[nodiscard]] int height() const { return size_.height; }
    [[nodiscard]] Rect bounds() const { return Rect::at({}, size_); }

    [[nodiscard]] std::span<Pixel> pixels() { return pixels_; }
    [[nodiscard]] std::span<const Pixel> pixels() const { return pixels_; }
    [[nodiscard]] Pixel& at(int x, int y) { return pixels_[index(x, y)]; }
    [[nodiscard]] const Pixel& at(int x, int y) const { return pixels_[index(x, y)]; }

    /// Fills the part of `area` that is inside.
    void fill(Rect area, Pixel color) {
        area = area.intersect(bounds());
        for (int y = area.y; y < area.bottom() && !area.empty(); ++y)
            std::fill_n(&at(area.x, y), area.width, color);
    }

    /// Copies in the part of `other` that lands inside.
    void paste(const Raster& other, Point origin) {
        const Rect area = Rect::at(origin, other.size()).intersect(bounds());
        for (int y = area.y; y < area.bottom() && !area.empty(); ++y)
            std::copy_n(&other.at(area.x - origin.x, y - origin.y), area.width, &at(area.x, y));
    }

    [[nodiscard]] Raster crop(Rect area) const {
        Raster part(area.size());
        part.paste(*this, {-area.x, -area.y});
        return part;
    }

    /// The smallest rectangle that holds every pixel that is not `blank`.
    [[nodiscard]] Rect bounds_without(Pixel blank) const {
        const auto shows = [&](Pixel pixel) { return pixel != blank; };
        Rect found;
        for (int y = 0; y < height() && width() > 0; ++y) {
            const std::span<const Pixel> row(&at(0, y), static_cast<std::size_t>(width()));
            if (const auto first = std::find_if(row.begin(), row.end(), shows); first != row.end())
                found =
                    found.unite({static_cast<int>(first - row.begin()), y,
                                 static_cast<int>(std::find_if(row.rbegin(), row.rend(), shows).base() - first), 1});
        }
        return found;
    }

    /// A raster of the same size with `convert` applied to each pixel.
    template <typename Convert>
    [[nodiscard]] auto map(Convert convert) const {
        Raster<decltype(convert(Pixel{}))> result(size_);
        std::transform(pixels_.begin(), pixels_.end(), result.pixels().begin(), convert);
        return result;
    }

    bool operator==(const Raster&) const = default;

private:
    [[nodiscard]] std::size_t index(int x, int y) const {
        return static_cast<std::size_t>(std::int64_t{y} * size_.width + x);
    }

    Size size_;
    std::vector<Pixel> pixels_;
};

/// Full colour; alpha is not premultiplied.
using Image = Raster<Rgba>;

/// As a display holds it.
using Bitmap = Raster<Rgb565>;

} // namespace idisp
