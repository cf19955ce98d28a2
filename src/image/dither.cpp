#include "idisp/image/convert.hpp"

#include <array>

namespace idisp {
namespace {

using Channel = std::uint8_t Rgba::*;

/// The place of a pixel in an 8x8 Bayer matrix, 0 to 63.
int bayer_rank(int x, int y) {
    int rank = 0;
    for (int bit = 0; bit < 3; ++bit)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return rank;
}

void dither_ordered(Image& image, Channel channel, int bits) {
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            Rgba& pixel = image.at(x, y);
            const int value = pixel.*channel;
            int level = narrow(value, bits);
            if (pixel.a == 0 || widen(level, bits) == value)
                continue;
            if (widen(level, bits) > value)
                --level;
            const int below = widen(level, bits);
            const int above = widen(level + 1, bits);
            pixel.*channel =
                low_byte(128 * (value - below) > (2 * bayer_rank(x, y) + 1) * (above - below) ? above : below);
        }
    }
}

/// Floyd-Steinberg, turning round at each row's end. Errors are in sixteenths, and stop at transparent pixels.
void dither_floyd(Image& image, Channel channel, int bits) {
    Raster<int> errors({image.width() + 2, 2});
    for (int y = 0; y < image.height(); ++y) {
        const int row = y % 2;
        const int step = row == 0 ? 1 : -1;
        errors.fill({0, 1 - row, errors.width(), 1}, 0);
        for (int i = 0; i < image.width(); ++i) {
            const int x = row == 0 ? i : image.width() - 1 - i;
            Rgba& pixel = image.at(x, y);
            if (pixel.a == 0)
                continue;
            const int wanted = std::clamp(pixel.*channel * 16 + errors.at(x + 1, row), 0, 255 * 16);
            pixel.*channel = widen(narrow((wanted + 8) / 16, bits), bits);
            const int error = wanted - pixel.*channel * 16;
            const std::array<int, 3> down{error * 3 / 16, error * 5 / 16, error / 16};
            errors.at(x + 1 - step, 1 - row) += down[0];
            errors.at(x + 1, 1 - row) += down[1];
            errors.at(x + 1 + step, 1 - row) += down[2];
            errors.at(x + 1 + step, row) += error - down[0] - down[1] - down[2];
        }
    }
}

} // namespace

void dither(Image& image, Depth depth, Dither method) {
    if (method == Dither::none)
        return;
    const auto apply = method == Dither::ordered ? dither_ordered : dither_floyd;
    apply(image, &Rgba::r, depth.red);
    apply(image, &Rgba::g, depth.green);
    apply(image, &Rgba::b, depth.blue);
}

} // namespace idisp
