#include "idisp/layout/live_shape.hpp"

namespace idisp::layout {

std::string for_row(const Words& list, std::optional<int> row) {
    if (list.empty())
        return {};
    return list.at(std::min(static_cast<std::size_t>(row.value_or(0)), list.size() - 1));
}

} // namespace idisp::layout
