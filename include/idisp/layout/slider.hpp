#pragma once

#include "idisp/layout/model.hpp"

/// How a slider's knob and its value go together.
namespace idisp::layout {

/// At x = 20, this width gives 0 to 100 on the published firmware too.
constexpr Size default_slider{233, 44};

struct SliderTravel {
    int left = 0;   ///< The knob's x at the left end.
    int length = 0; ///< How far it can move.
    bool skewed = false;

    static SliderTravel of(Rect track, const display::Firmware& firmware);
    /// For an item whose image, if it has one, has a `resize`.
    static SliderTravel of(const Item& slider, const display::Firmware& firmware);

    /// What the firmware reports with the knob at `x`.
    [[nodiscard]] int value_at(int x) const;
    /// The knob's place from 0 to 1, as far as a reported value tells it. No value if it tells nothing.
    [[nodiscard]] std::optional<double> share_for(int value) const;
};

/// Warns of a slider that reads 100 at its left end, and notes one that does not start at 0.
void check_slider_range(Source& source, const Item& slider, Rect track, const display::Firmware& firmware);

} // namespace idisp::layout
