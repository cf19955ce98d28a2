#include "idisp/layout/slider.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {
namespace {

/// The published firmware starts at 0 where x + 40 is 35% of the travel.
std::string placements_that_work(Rect track, const display::Firmware& firmware) {
    constexpr int margins = display::knob_left_margin + display::knob_right_margin;
    const auto works = [&](Rect other) {
        const SliderScale travel = SliderScale::of(other, firmware);
        return other.x >= 0 && other.right() <= firmware.bitmap_area().width &&
               other.size().area() <= display::max_drawn_pixels && travel.value_at(travel.left) == 0;
    };
    Words options;
    for (const Rect other : {Rect{track.x, 0, 100 * (track.x + 40) / 35 + margins, track.height},
                             Rect{divide_up(35 * (track.width - margins), 100) - 40, 0, track.width, track.height}})
        if (works(other))
            options.push_back(format_text("x {} with width {}", other.x, other.width));
    return (options.empty() ? format_text("x 20 with width {}", default_slider.width) : join(options, ", or ")) +
           " gives 0 to 100";
}

} // namespace

void check_slider_range(Source& source, const Item& slider, Rect track, const display::Firmware& firmware) {
    const SliderScale travel = SliderScale::of(track, firmware);
    const int lowest = travel.value_at(travel.left);
    const int highest = travel.value_at(travel.left + travel.length);
    if (!travel.skewed || (lowest == 0 && highest != 0))
        return;
    source.report(lowest == 100 || lowest == highest ? Severity::warning : Severity::note, slider.at,
                  lowest == highest
                      ? format_text("on firmware {} this slider gives {} all along", firmware.name, lowest)
                      : format_text("on firmware {} this slider gives {} at its left end and {} at its right",
                                    firmware.name, lowest, highest),
                  placements_that_work(track, firmware));
}

} // namespace idisp::layout
