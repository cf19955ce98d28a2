#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::layout {

/// The built-in font's characters from which shapes are made.
namespace block {
constexpr char full = '\xDB';
constexpr char lower = '\xDC';
constexpr char left = '\xDD';  ///< Three of its five columns.
constexpr char right = '\xDE'; ///< The other two.
constexpr char upper = '\xDF';
} // namespace block

/// A grid of block characters that fits in one message.
struct Blocks {
    int scale = 1;
    Size count;
    int gap = 0; ///< In pixels, after each column.

    /// The finest of those that cover most of the box. It is empty if the box is too small for one block.
    static Blocks fitting(Size box);
    /// The finest of all, even if they cover less of the box.
    static Blocks finest(Size box);
    /// Columns that stand apart, so that they fill the box's width exactly.
    static Blocks columns(Size box);

    [[nodiscard]] bool fit_a_message() const;

    [[nodiscard]] Size pixels() const;
    /// `is_set` is asked for each column, and each half of a row from the top.
    [[nodiscard]] Bytes drawing(const std::function<bool(int column, int half_row)>& is_set) const;
    /// How many columns a disc takes that is as high as the blocks.
    [[nodiscard]] int disc_columns() const;
    /// Such a disc, from this column on.
    [[nodiscard]] Bytes disc(int first_column) const;
    [[nodiscard]] intelligent::LabelData colored(Rgba color, std::optional<Rgba> background) const;
    [[nodiscard]] std::vector<HeaderConstant> constants() const;
    /// Where they stand in the box. No value after reporting that there are none.
    [[nodiscard]] std::optional<Rect> area_in(Rect box, Align align, const Item& item, ScreenBuilder& screen) const;
};

/// The number in a text for a bar or a chart. They have no unit, so "1.2 kW" is refused if the range could be in watts.
double number_for(const LiveText& live, Range range);
/// Whether none of the characters has been drawn over.
bool is_whole(const LabelView& view);

} // namespace idisp::layout
