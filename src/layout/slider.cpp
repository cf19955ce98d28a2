#include "idisp/layout/slider.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {
namespace {

/// The published firmware starts at 0 where x + 40 is 35% of the travel.
std::string placements_that_work(Rect track, const display::Firmware& firmware) {
    constexpr int margins = display::knob_left_margin + display::knob_right_margin;
    const auto works = [&](Rect other) {
        const SliderTravel travel = SliderTravel::of(other, firmware);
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

SliderTravel SliderTravel::of(Rect track, const display::Firmware& firmware) {
    return {track.x + display::knob_left_margin, std::max(0, display::knob_travel(track.width)),
            firmware.skews_slider_value};
}

SliderTravel SliderTravel::of(const Item& slider, const display::Firmware& firmware) {
    const Size size = slider.face.image && slider.image_options.resize ? *slider.image_options.resize
                                                                       : slider.box(default_slider).size();
    const Rect track = Rect::at(slider.origin, size);
    return of(firmware.breaks_at_edges ? track.intersect(firmware.bitmap_area()) : track, firmware);
}

int SliderTravel::value_at(int x) const {
    if (length == 0)
        return 0;
    return skewed ? display::skewed_slider_value(x, length) : (100 * (x - left) + length / 2) / length;
}

std::optional<double> SliderTravel::share_for(int value) const {
    // The skewed value rises by 100 along the travel too, but starts elsewhere. What is below 0 or above 100 reads 100.
    const int start = skewed && length > 0 ? display::uncapped_slider_value(left, length) : 0;
    if (length == 0 || start >= 100)
        return std::nullopt;
    if (value >= 100)
        return start < 0 ? 0 : 1;
    return std::clamp((value - start) / 100.0, 0.0, 1.0);
}

void check_slider_range(Source& source, const Item& slider, Rect track, const display::Firmware& firmware) {
    const SliderTravel travel = SliderTravel::of(track, firmware);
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
