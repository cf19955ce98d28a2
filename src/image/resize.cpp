// Not stb_image_resize: it takes several times as long on a large photograph, and only its box filter, which is
// blocky at other ratios, keeps a whole-number enlargement sharp.
#include "idisp/image/resize.hpp"

#include <cmath>

namespace idisp {

Resizer::Axis::Axis(int start, int from, int to) {
    for (int i = 0; i < to; ++i) {
        ends_.push_back(weights_.size());
        if (to <= from || to % from == 0)
            cover(start, std::int64_t{i} * from, std::int64_t{i + 1} * from, to);
        else
            interpolate(start, std::clamp((i + 0.5) * from / to - 0.5, 0.0, from - 1.0));
    }
    ends_.push_back(weights_.size());
}

/// `low` and `high` are in units of which a source pixel has `unit`.
void Resizer::Axis::cover(int start, std::int64_t low, std::int64_t high, std::int64_t unit) {
    firsts_.push_back(start + static_cast<int>(low / unit));
    for (std::int64_t edge = low / unit * unit; edge < high; edge += unit)
        weights_.push_back(static_cast<float>(std::min(high, edge + unit) - std::max(low, edge)) /
                           static_cast<float>(high - low));
}

void Resizer::Axis::interpolate(int start, double centre) {
    const auto fraction = static_cast<float>(centre - std::floor(centre));
    firsts_.push_back(start + static_cast<int>(centre));
    weights_.push_back(1 - fraction);
    if (fraction > 0)
        weights_.push_back(fraction);
}

Resizer::Resizer(Rect area, Size size, Size part)
    : columns_(area.x, area.width, size.width), rows_(area.y, area.height, size.height), result_(part),
      sums_(static_cast<std::size_t>(part.width)) {}

void Resizer::add(const Image& strip) {
    while (rows_made_ < result_.height() && result_.width() > 0) {
        const auto target = static_cast<std::size_t>(rows_made_);
        const int y = rows_.first(target) + static_cast<int>(rows_in_sums_) - strip_top_;
        if (y >= strip.height())
            break;
        const std::span<const float> weights = rows_.weights(target);
        add_row(&strip.at(0, y), weights[rows_in_sums_]);
        if (++rows_in_sums_ == weights.size())
            finish_row();
    }
    strip_top_ += strip.height();
}

void Resizer::add_row(const Rgba* row, float row_weight) {
    for (std::size_t x = 0; x < sums_.size(); ++x) {
        const Rgba* pixel = row + columns_.first(x);
        Sum sum{};
        for (const float weight : columns_.weights(x)) {
            const float alpha = weight * static_cast<float>(pixel->a);
            sum[0] += alpha * static_cast<float>(pixel->r);
            sum[1] += alpha * static_cast<float>(pixel->g);
            sum[2] += alpha * static_cast<float>(pixel->b);
            sum[3] += alpha;
            ++pixel;
        }
        for (std::size_t c = 0; c < sum.size(); ++c)
            sums_[x][c] += row_weight * sum[c];
    }
}

void Resizer::finish_row() {
    const auto byte = [](float value) { return low_byte(std::min(255L, std::lround(value))); };
    Rgba* pixel = &result_.at(0, rows_made_);
    for (Sum& sum : sums_) {
        if (sum[3] > 0)
            *pixel = {byte(sum[0] / sum[3]), byte(sum[1] / sum[3]), byte(sum[2] / sum[3]), byte(sum[3])};
        ++pixel;
        sum = {};
    }
    ++rows_made_;
    rows_in_sums_ = 0;
}

Image resize(const Image& image, Rect area, Size size) {
    return resize(image, area, size, size);
}

Image resize(const Image& image, Rect area, Size size, Size part) {
    Resizer resizer(area, size, part);
    resizer.add(image);
    return std::move(resizer).result();
}

} // namespace idisp
