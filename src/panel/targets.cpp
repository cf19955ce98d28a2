#include "idisp/panel/targets.hpp"

#include "idisp/base/unicode.hpp"

namespace idisp::panel {

std::set<Targets::Fed> Targets::fed_by(const std::string& source) const {
    if (by_source_.empty())
        return {};
    const auto found = by_source_.find(compose(source));
    return found != by_source_.end() ? found->second : std::set<Fed>();
}

} // namespace idisp::panel
