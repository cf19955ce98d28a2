#include "idisp/panel/value.hpp"

#include <memory>
#include <set>

namespace idisp::panel {

TextWarning once_for_each_kind(std::function<void(const std::string&)> warn) {
    const auto kinds = std::make_shared<std::set<std::string>>();
    return [kinds, warn = std::move(warn)](const std::string& kind, const std::string& message) {
        if (kinds->insert(kind).second)
            warn(message);
    };
}

} // namespace idisp::panel
