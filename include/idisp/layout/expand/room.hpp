#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/base/geometry.hpp"
#include "idisp/layout/align.hpp"
#include "idisp/layout/expand/copier.hpp"

namespace idisp::layout {

/// How much of its room an object takes if it has no place of its own.
enum class Stretch : std::uint8_t { both_ways, across, none };

/// A wrong or missing "anchor" counts as the top left.
Anchor anchor_of(const Json& object);

/// The space in which an object is placed. Its functions turn the keys that count from here into keys that count from
/// the screen's corner. They leave a wrong value for the reader to complain of.
struct Room {
    enum class Kind : std::uint8_t {
        screen, ///< An object needs x and y, or an anchor.
        cell,   ///< Of a grid.
        inside, ///< Of a card, or of a part that has a size.
    };

    Kind kind = Kind::screen;
    Rect box;
    Point origin; ///< Where x and y count from. A theme's margin moves the screen's box, but not this.

    static Room of(Kind kind, Rect box) { return {kind, box, box.origin()}; }

    /// Lends the keys in which the room wins over the object's style, so call it before the style lends its own.
    void claim(Json& object, Stretch stretch, Copier& copier) const;
    /// Lends the position and the size that are still missing, and makes x and y count from the screen's corner.
    void place(Json& object, Stretch stretch, Copier& copier) const;

    /// The box of a grid, a card or a part. Without a width or a height, it takes the rest of the room that way.
    [[nodiscard]] Rect box_for(const Fields& container) const;
    [[nodiscard]] Room for_part(const Fields& use) const;

private:
    void place_at_anchor(Json& object, Anchor anchor, Stretch stretch, Copier& copier) const;
    /// For an object that is this far from the anchor.
    [[nodiscard]] Point point_at(Anchor anchor, Point distance) const;
    [[nodiscard]] Size space_at(Anchor anchor, Point distance) const;
};

/// The box of each of a grid's objects. Row by row, each takes the first free cells that it fits in. Empty after
/// reporting that there is no room.
std::vector<Rect> cells_of(const Fields& grid, Rect box, int usual_gap);

} // namespace idisp::layout
