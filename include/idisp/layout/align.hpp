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

} // namespace idisp::layout
