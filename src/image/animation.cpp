#include "idisp/image/formats.hpp"

#include <utility>

namespace idisp {
namespace {

/// Of a huge canvas that is going to be made small anyway, only every nth pixel of every nth row is kept.
int sampling_step(Size canvas, const ImageOptions& options) {
    constexpr std::int64_t kept_whole = 4'000'000;
    constexpr int samples_a_side = 4;
    const Size needed = scaled_size(canvas, options);
    const int most = std::min(canvas.width / needed.width, canvas.height / needed.height) / samples_a_side;
    int step = 1;
    while (step < most && canvas.area() / step / step > kept_whole)
        ++step;
    while (step > 1 && !gives_same_size(canvas, step, options))
        --step;
    return step;
}

/// `area` is the frame's place on the sampled canvas.
void paint(Image& canvas, Rect area, const Animation::Frame& frame, int step) {
    const Image pixels = frame.decode();
    if (pixels.size() != frame.area.size())
        throw damaged("animation", "a frame does not have the size given for it");
    for (int y = area.y; y < area.bottom(); ++y) {
        for (int x = area.x; x < area.right(); ++x) {
            const Rgba pixel = pixels.at(x * step - frame.area.x, y * step - frame.area.y);
            canvas.at(x, y) = frame.blends ? over(canvas.at(x, y), pixel) : pixel;
        }
    }
}

} // namespace

void Animation::play(const ImageOptions& options, const FrameSink& sink) const {
    const int step = sampling_step(canvas, options);
    const auto sampled = [step](Rect area) {
        const Point origin{divide_up(area.x, step), divide_up(area.y, step)};
        return Rect::at(origin, {divide_up(area.right(), step) - origin.x, divide_up(area.bottom(), step) - origin.y});
    };
    std::int64_t painted = 0;
    for (const Frame& frame : frames)
        painted += frame.area.size().area();
    const Rect bounds = sampled(Rect::at({}, canvas));
    refuse_empty_canvas(bounds.size(), painted);
    Image picture(bounds.size());
    for (const Frame& frame : frames) {
        const Rect area = sampled(frame.area).intersect(bounds);
        const Image before = frame.disposal == Disposal::restore ? picture.crop(area) : Image();
        paint(picture, area, frame, step);
        // Browsers show a frame with no real delay for a tenth of a second, and files rely on it.
        const Duration delay = frames.size() == 1 ? 0s : frame.delay <= 10ms ? Duration(100ms) : frame.delay;
        const bool last = &frame == &frames.back();
        if (!sink(turn_upright(last ? std::exchange(picture, {}) : Image(picture), orientation), delay) || last)
            return;
        if (frame.disposal == Disposal::clear)
            picture.fill(area, {});
        picture.paste(before, area.origin());
    }
}

Image Animation::first_picture(const Decoding& decoding) && {
    decoding.note_dropped_frames(frames.size());
    frames.resize(1);
    if (frames[0].area == Rect::at({}, canvas) && !frames[0].blends)
        return turn_upright(frames[0].decode(), orientation);
    Image first;
    play(decoding.options, [&](Image picture, Duration) {
        first = std::move(picture);
        return false;
    });
    return first;
}

} // namespace idisp
