#include "idisp/layout/live_shape.hpp"

#include "idisp/base/words.hpp"

namespace idisp::layout {

bool means_no_value(std::string_view text) {
    const std::string word = lower_case(trim(text));
    return word.empty() || word == "unavailable" || word == "unknown" || word == "nan" || word == "null";
}

std::string for_row(const Words& list, std::optional<int> row) {
    if (list.empty())
        return {};
    return list.at(std::min(static_cast<std::size_t>(row.value_or(0)), list.size() - 1));
}

} // namespace idisp::layout
