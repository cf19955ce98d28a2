#include "idisp/image/frames.hpp"

namespace idisp {

ConvertedFrame with_full_alpha(Image image, Dither dither) {
    idisp::dither(image, {5, 6, 5}, dither);
    return {.colors = image.map([](Rgba pixel) { return to_rgb565(pixel); }),
            .alpha = image.map([](Rgba pixel) { return pixel.a; })};
}

ConvertedFrame stacked(Frames frames) {
    if (frames.size() == 1)
        return std::move(frames.front());
    const auto stack = [&]<typename Pixel>(Raster<Pixel> ConvertedFrame::*plane) {
        const Size one = (frames.front().*plane).size();
        Raster<Pixel> all({one.width, one.height * count_of(frames)});
        int top = 0;
        for (const ConvertedFrame& frame : frames) {
            all.paste(frame.*plane, {0, top});
            top += one.height;
        }
        return all;
    };
    return {.colors = stack(&ConvertedFrame::colors), .alpha = stack(&ConvertedFrame::alpha)};
}

} // namespace idisp
