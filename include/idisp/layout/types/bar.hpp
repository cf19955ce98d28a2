#pragma once

#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/looks.hpp"

namespace idisp::layout {

enum class BarDirection : std::uint8_t { right, up };

/// To the display, a bar is an interactive label of block characters.
class BarShape final : public LiveShape {
public:
    BarShape(Blocks blocks, Range range, BarDirection direction, Looks looks)
        : blocks_(blocks), range_(range), direction_(direction), looks_(std::move(looks)) {}

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] std::vector<HeaderConstant> constants() const override { return blocks_.constants(); }
    [[nodiscard]] Recipe recipe() const override;
    [[nodiscard]] Words further_looks() const override { return looks_.names(); }
    [[nodiscard]] int look_for(const LiveText& live) const override;
    [[nodiscard]] std::optional<Range> range() const override { return range_; }

private:
    [[nodiscard]] double share_in(const LiveText& live) const;
    /// Two for each full block, and one for a part of one.
    [[nodiscard]] int level_in(const LiveText& live) const;

    Blocks blocks_;
    Range range_;
    BarDirection direction_;
    Looks looks_;
};

/// A level that a script sets.
struct Bar : Details {
    Range range;
    BarDirection direction = BarDirection::right;
    Rgba color;
    Rgba background;
    Looks looks;

    /// `look_keys` are those that a threshold may have.
    static Bar read(KeyReader& keys, const Words& look_keys = {"color", "background"});
    void place(const Item& item, ScreenBuilder& screen) const override;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const override;
};

} // namespace idisp::layout
