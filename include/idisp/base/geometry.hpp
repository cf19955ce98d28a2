#pragma once

#include <algorithm>
#include <cstdint>

namespace idisp {

struct Point {
    int x = 0;
    int y = 0;
    bool operator==(const Point&) const = default;
};

struct Size {
    int width = 0;
    int height = 0;
    [[nodiscard]] constexpr std::int64_t area() const { return std::int64_t{width} * height; }
    bool operator==(const Size&) const = default;
};

/// `right()` and `bottom()` are the first column and row outside.
struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    static constexpr Rect at(Point origin, Size size) { return {origin.x, origin.y, size.width, size.height}; }
    [[nodiscard]] constexpr Point origin() const { return {x, y}; }
    [[nodiscard]] constexpr Size size() const { return {width, height}; }
    [[nodiscard]] constexpr int right() const { return x + width; }
    [[nodiscard]] constexpr int bottom() const { return y + height; }
    [[nodiscard]] constexpr bool empty() const { return width <= 0 || height <= 0; }

    [[nodiscard]] constexpr bool contains(const Rect& other) const {
        return other.x >= x && other.y >= y && other.right() <= right() && other.bottom() <= bottom();
    }

    [[nodiscard]] constexpr Rect intersect(const Rect& other) const {
        const int left = std::max(x, other.x);
        const int top = std::max(y, other.y);
        return {left, top, std::max(0, std::min(right(), other.right()) - left),
                std::max(0, std::min(bottom(), other.bottom()) - top)};
    }

    /// Smaller by this much on every side.
    [[nodiscard]] constexpr Rect inset(int by) const {
        return {x + by, y + by, std::max(0, width - 2 * by), std::max(0, height - 2 * by)};
    }

    /// The smallest rectangle that holds both.
    [[nodiscard]] constexpr Rect unite(const Rect& other) const {
        if (empty() || other.empty())
            return empty() ? other : *this;
        const int left = std::min(x, other.x);
        const int top = std::min(y, other.y);
        return {left, top, std::max(right(), other.right()) - left, std::max(bottom(), other.bottom()) - top};
    }
    bool operator==(const Rect&) const = default;
};

/// Where something of one size starts in the middle of another.
constexpr Point centred(Size inner, Size outer) {
    return {(outer.width - inner.width) / 2, (outer.height - inner.height) / 2};
}

/// Division of non-negative numbers, rounding up.
template <typename Integer>
constexpr Integer divide_up(Integer value, Integer divisor) {
    return (value + divisor - 1) / divisor;
}

} // namespace idisp
