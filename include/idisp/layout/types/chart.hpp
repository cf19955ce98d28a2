#pragma once

#include "idisp/layout/types/blocks.hpp"

namespace idisp::layout {

/// The recent values as a filled area, with the newest at the right.
struct Chart : TypeDefaults {
    Range range;
    Duration every{}; ///< What one point stands for. If it is zero, each value is a point.
    Rgba color;
    std::optional<Rgba> background;
    bool has_columns = false; ///< In place of an area, as under a theme.
    std::optional<std::string> sample;

    static ItemType type();
    static Chart read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Target& target) const;

private:
    void place_columns(const Item& item, ScreenBuilder& screen, Blocks blocks) const;
};

} // namespace idisp::layout
