#pragma once

#include "idisp/layout/types/blocks.hpp"

namespace idisp::layout {

/// The recent values as columns, with the newest at the right.
struct Chart : TypeDefaults {
    Range range;
    Duration every{}; ///< What one point stands for. If it is zero, each value is a point.
    Rgba color;
    std::optional<Rgba> background;
    std::optional<std::string> sample;

    static ItemType type();
    static Chart read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const;
};

} // namespace idisp::layout
