#pragma once

#include "idisp/layout/model.hpp"
#include "idisp/layout/slider_scale.hpp"

/// How a slider's knob and its value go together.
namespace idisp::layout {

/// At x = 20, this width gives 0 to 100 on the published firmware too.
constexpr Size default_slider{233, 44};

/// Warns of a slider that reads 100 at its left end, and notes one that does not start at 0.
void check_slider_range(Source& source, const Item& slider, Rect track, const display::Firmware& firmware);

} // namespace idisp::layout
