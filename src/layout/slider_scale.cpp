#include "idisp/layout/slider_scale.hpp"

#include <cmath>

namespace idisp::layout {

SliderScale SliderScale::of(Rect track, const intelligent::Firmware& firmware, std::optional<Range> range) {
    if (firmware.breaks_at_edges) // the bitmap is cut off there
        track.width = std::min(track.width, firmware.bitmap_area().width - track.x);
    return {.left = track.x + intelligent::knob_left_margin,
            .length = std::max(0, intelligent::knob_travel(track.width)),
            .skewed = firmware.skews_slider_value,
            .range = range};
}

SliderScale SliderScale::moved_to(Rect track, const intelligent::Firmware& firmware) const {
    SliderScale moved = of(track, firmware, range);
    moved.steps = steps;
    return moved;
}

int SliderScale::value_at(int x) const {
    if (length == 0)
        return 0;
    return skewed ? intelligent::skewed_slider_value(x, length) : (100 * (x - left) + length / 2) / length;
}

int SliderScale::start() const {
    return skewed && length > 0 ? intelligent::uncapped_slider_value(left, length) : 0;
}

int SliderScale::span() const {
    if (!skewed || !reach)
        return 100;
    return std::max(1, std::min(100, intelligent::uncapped_slider_value(left + *reach, length)) - start());
}

int SliderScale::corrected(int reported) const {
    if (reported >= 100)
        return start() < 0 ? 0 : 100;
    return std::clamp((100 * (reported - start()) + span() / 2) / span(), 0, 100);
}

std::optional<double> SliderScale::scaled(int value) const {
    if (!range)
        return std::nullopt;
    const int nearest_step = (value * steps + 50) / 100;
    const double share = static_cast<double>(nearest_step) / steps;
    constexpr double without_rounding_noise = 1e9;
    return std::round(range->at_share(share) * without_rounding_noise) / without_rounding_noise;
}

int SliderScale::x_at_share(double share) const {
    return left + static_cast<int>(std::lround(reach.value_or(length) * share));
}

int SliderScale::x_for_value(int value, int last_x) const {
    const auto error_at = [&](int x) { return std::abs(corrected(value_at(x)) - value); };
    int best = left;
    for (int x = left; x <= std::min(left + length, last_x); ++x)
        if (error_at(x) <= error_at(best))
            best = x;
    return best;
}

} // namespace idisp::layout
