#pragma once

#include "idisp/image/raster.hpp"

#include <array>

namespace idisp {

/// Scales `area` of the image to `size`. Shrinking averages the covered pixels, whole-number enlargement
/// repeats them, and other enlargement interpolates. Colours are weighted by alpha, so that what is hidden
/// under transparency never shows.
Image resize(const Image& image, Rect area, Size size);
/// Only the top left `part` of that, which costs only as much as the part.
Image resize(const Image& image, Rect area, Size size, Size part);

/// Does the same for an image that comes in strips, from the top down, and so need never be in memory whole. Unless
/// there is only one strip, the result must be no higher than `area`.
class Resizer {
public:
    Resizer(Rect area, Size size, Size part);

    void add(const Image& strip);
    [[nodiscard]] Image result() && { return std::move(result_); }

private:
    /// For each target pixel along one axis, the source pixels that it is made of.
    class Axis {
    public:
        Axis(int start, int from, int to);

        [[nodiscard]] int first(std::size_t i) const { return firsts_[i]; }
        [[nodiscard]] std::span<const float> weights(std::size_t i) const {
            return std::span(weights_).subspan(ends_[i], ends_[i + 1] - ends_[i]);
        }

    private:
        void cover(int start, std::int64_t low, std::int64_t high, std::int64_t unit);
        void interpolate(int start, double centre);

        std::vector<int> firsts_;
        std::vector<std::size_t> ends_;
        std::vector<float> weights_;
    };

    /// Red, green and blue times alpha, and alpha.
    using Sum = std::array<float, 4>;

    void add_row(const Rgba* row, float row_weight);
    void finish_row();

    Axis columns_;
    Axis rows_;
    Image result_;
    std::vector<Sum> sums_; ///< Of the row that is being made.
    int rows_made_ = 0;
    std::size_t rows_in_sums_ = 0;
    int strip_top_ = 0;
};

} // namespace idisp
