#include "idisp/panel/widget.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// The newest point is the mean of its values so far. Each period of `every` in which no value came leaves a gap.
void add_number(const Series& series, double number, Words& points, Kept& kept, Time now) {
    const bool has_open_point = series.every > 0s && kept.count > 0 && !points.empty();
    const auto new_points = has_open_point ? (now - kept.since) / series.every : 1;
    if (new_points > 0) {
        points.resize(points.size() + std::min(static_cast<std::size_t>(new_points), series.most_points));
        kept.since = has_open_point ? kept.since + new_points * series.every : now;
        kept.sum = 0;
        kept.count = 0;
    }
    kept.sum += std::clamp(number, -1e15, 1e15);
    ++kept.count;
    points.back() = format_text("{:.9f}", kept.sum / kept.count);
}

} // namespace

void Series::add(std::string_view text, const std::function<double()>& number, Kept& kept, Time now) const {
    Words points = split(kept.text, between_points);
    if (text.find(between_points) != std::string_view::npos) {
        points = split(text, between_points);
        kept.count = 0;
    } else if (means_no_value(text)) {
        points.emplace_back();
        kept.count = 0;
    } else {
        add_number(*this, number(), points, kept, now);
    }
    if (points.size() > most_points)
        points.erase(points.begin(), points.end() - static_cast<std::ptrdiff_t>(most_points));
    kept.text = join(points, {&between_points, 1});
}

} // namespace idisp::panel
