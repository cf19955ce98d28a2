#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/types/digits.hpp"
#include "idisp/layout/types/lettering.hpp"
#include "idisp/layout/types/looks.hpp"

namespace idisp::layout {

/// Every text fills all of the blocks, and so erases the one before it.
class NumberShape final : public LiveShape {
public:
    DigitFace face = DigitFace::all().front();
    Blocks blocks;
    Align align = Align::end;
    std::optional<std::string> format;
    std::string unit;
    std::string placeholder = "--";
    Looks looks;

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] Recipe recipe() const override;
    [[nodiscard]] Words further_looks() const override { return looks.names(); }
    [[nodiscard]] int look_for(const LiveText& live) const override { return looks.for_text(live); }
    [[nodiscard]] Words choices() const override { return looks.state_names(); }

    /// Whether these characters can be drawn whole.
    [[nodiscard]] bool has_room_for(std::string_view words) const;

private:
    /// A state's text, the placeholder or digits. Throws if the text is none of those.
    [[nodiscard]] std::string words_for(const LiveText& live) const;
    [[nodiscard]] std::string digits_for(const LiveText& live) const;
    [[nodiscard]] std::string rounded_to_fit(double number) const;
};

} // namespace idisp::layout
