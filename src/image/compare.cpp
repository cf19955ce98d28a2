#include "idisp/image/compare.hpp"

namespace idisp {

Difference compare(const Image& screen, const Image& picture) {
    constexpr Rgba red{255, 0, 0, 255};
    constexpr int fading = 190;
    Difference difference{.pixels = 0, .area = {}, .marked = Image(screen.size())};
    for (int y = 0; y < screen.height(); ++y) {
        for (int x = 0; x < screen.width(); ++x) {
            const Rgb565 shown = to_rgb565(screen.at(x, y));
            const bool is_in_picture = x < picture.width() && y < picture.height();
            if (is_in_picture && shown == to_rgb565(picture.at(x, y))) {
                difference.marked.at(x, y) = mix(to_rgba(shown), white, fading);
                continue;
            }
            difference.marked.at(x, y) = red;
            difference.area = difference.area.unite({x, y, 1, 1});
            ++difference.pixels;
        }
    }
    return difference;
}

} // namespace idisp
