#include "idisp/panel/value.hpp"

#include <memory>
#include <set>

namespace idisp::panel {

TextWarning once_for_each_topic(std::function<void(const std::string&)> warn) {
    const auto topics = std::make_shared<std::set<std::string>>();
    return [topics, warn = std::move(warn)](const std::string& topic, const std::string& message) {
        if (topics->insert(topic).second)
            warn(message);
    };
}

} // namespace idisp::panel
