#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/types.hpp"

namespace idisp::layout {

/// Where something stands in a longer space: left or top, in the middle, right or bottom.
enum class Align : std::uint8_t { start, middle, end };

/// How much of the `spare` space goes in front.
constexpr int offset_for(Align align, int spare) {
    return std::max(spare, 0) * number_of(align) / 2;
}

/// Where something of this size stands in a box.
constexpr Rect aligned(Size size, Rect box, Align across, Align down) {
    return Rect::at(
        {box.x + offset_for(across, box.width - size.width), box.y + offset_for(down, box.height - size.height)}, size);
}

/// A corner of a box, the middle of one of its edges, or its centre. Row by row, from the top left.
enum class Anchor : std::uint8_t { top_left, top, top_right, left, center, right, bottom_left, bottom, bottom_right };

constexpr Align across_of(Anchor anchor) {
    return static_cast<Align>(number_of(anchor) % 3);
}

constexpr Align down_of(Anchor anchor) {
    return static_cast<Align>(number_of(anchor) / 3);
}

/// The box of this size that has its anchor at the point.
constexpr Rect anchored(Size size, Anchor anchor, Point point) {
    const int x = point.x - offset_for(across_of(anchor), size.width);
    const int y = point.y - offset_for(down_of(anchor), size.height);
    return Rect::at({x, y}, size);
}

} // namespace idisp::layout
