#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/slider_scale.hpp"

namespace idisp::layout {

/// To the display, a bar is an interactive label of block characters, in one or more equal lines.
class BarShape final : public LiveShape {
public:
    /// The blocks that cover most of the box and fit in one message.
    BarShape(Size box, Range range);

    [[nodiscard]] int scale() const { return scale_; }
    [[nodiscard]] Size blocks() const { return blocks_; }
    /// Empty if the box is too small for one block.
    [[nodiscard]] Size pixels() const;

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] std::vector<HeaderConstant> constants() const override;

private:
    [[nodiscard]] double number_in(const LiveText& live) const;

    int scale_ = 1;
    Size blocks_;
    Range range_;
};

/// A level that a script sets.
struct Bar : TypeDefaults {
    Range range;
    Rgba color;
    Rgba background;
    std::optional<double> sample;

    static ItemType type();
    static Bar read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const display::Firmware& firmware, Target& target) const;
};

} // namespace idisp::layout
