#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/slider_scale.hpp"

namespace idisp::layout {

constexpr Size smallest_slider{intelligent::knob_left_margin + intelligent::knob_right_margin + 1, 30};

/// The numbers that a slider gives.
struct SliderSteps {
    std::optional<Range> range;
    int count = SliderScale().steps;

    static SliderSteps read(const KeyReader& keys);
    /// The start of its symbol's form.
    [[nodiscard]] std::string in_words() const;
};

/// A slider that shows its value.
std::shared_ptr<const Details> read_groove(KeyReader& keys);

} // namespace idisp::layout
