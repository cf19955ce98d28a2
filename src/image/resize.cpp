// Not stb_image_resize: it takes several times as long on a large photograph, and only its box filter, which is
// blocky at other ratios, keeps a whole-number enlargement sharp.
#include "idisp/image/resize.hpp"

#include <array>
#include <cmath>

namespace idisp {
namespace {

/// For each target pixel along one axis, the source pixels that it is made of.
class Axis {
public:
    Axis(int start, int from, int to) {
        for (int i = 0; i < to; ++i) {
            ends_.push_back(weights_.size());
            if (to <= from || to % from == 0)
                cover(start, std::int64_t{i} * from, std::int64_t{i + 1} * from, to);
            else
                interpolate(start, std::clamp((i + 0.5) * from / to - 0.5, 0.0, from - 1.0));
        }
        ends_.push_back(weights_.size());
    }

    [[nodiscard]] int first(std::size_t i) const { return firsts_[i]; }
    [[nodiscard]] std::span<const float> weights(std::size_t i) const {
        return std::span(weights_).subspan(ends_[i], ends_[i + 1] - ends_[i]);
    }

private:
    /// `low` and `high` are in units of which a source pixel has `unit`.
    void cover(int start, std::int64_t low, std::int64_t high, std::int64_t unit) {
        firsts_.push_back(start + static_cast<int>(low / unit));
        for (std::int64_t edge = low / unit * unit; edge < high; edge += unit)
            weights_.push_back(static_cast<float>(std::min(high, edge + unit) - std::max(low, edge)) /
                               static_cast<float>(high - low));
    }

    void interpolate(int start, double centre) {
        const auto fraction = static_cast<float>(centre - std::floor(centre));
        firsts_.push_back(start + static_cast<int>(centre));
        weights_.push_back(1 - fraction);
        if (fraction > 0)
            weights_.push_back(fraction);
    }

    std::vector<int> firsts_;
    std::vector<std::size_t> ends_;
    std::vector<float> weights_;
};

/// Red, green and blue times alpha, and alpha.
using Sum = std::array<float, 4>;

void add_row(const Rgba* row, const Axis& columns, float row_weight, std::vector<Sum>& sums) {
    for (std::size_t x = 0; x < sums.size(); ++x) {
        const Rgba* pixel = row + columns.first(x);
        Sum sum{};
        for (const float weight : columns.weights(x)) {
            const float alpha = weight * static_cast<float>(pixel->a);
            sum[0] += alpha * static_cast<float>(pixel->r);
            sum[1] += alpha * static_cast<float>(pixel->g);
            sum[2] += alpha * static_cast<float>(pixel->b);
            sum[3] += alpha;
            ++pixel;
        }
        for (std::size_t c = 0; c < sum.size(); ++c)
            sums[x][c] += row_weight * sum[c];
    }
}

Rgba to_pixel(const Sum& sum) {
    const auto byte = [](float value) { return low_byte(std::min(255L, std::lround(value))); };
    if (sum[3] <= 0)
        return {};
    return {byte(sum[0] / sum[3]), byte(sum[1] / sum[3]), byte(sum[2] / sum[3]), byte(sum[3])};
}

} // namespace

Image resize(const Image& image, Rect area, Size size) {
    return resize(image, area, size, size);
}

Image resize(const Image& image, Rect area, Size size, Size part) {
    const Axis columns(area.x, area.width, size.width);
    const Axis rows(area.y, area.height, size.height);
    Image result(part);
    std::vector<Sum> sums(static_cast<std::size_t>(part.width));
    for (int y = 0; y < part.height && part.width > 0; ++y) {
        std::fill(sums.begin(), sums.end(), Sum{});
        int source_y = rows.first(static_cast<std::size_t>(y));
        for (const float weight : rows.weights(static_cast<std::size_t>(y)))
            add_row(&image.at(0, source_y++), columns, weight, sums);
        std::transform(sums.begin(), sums.end(), &result.at(0, y), to_pixel);
    }
    return result;
}

} // namespace idisp
