#pragma once

#include "idisp/base/types.hpp"

/// MQTT's topics. A filter is a topic in which `+` may stand for one level, and a last `#` for any number of them.
namespace idisp::panel {

bool has_wildcard(std::string_view filter);
bool matches(std::string_view filter, std::string_view topic);

/// These say why a broker would refuse it, if it would.
std::optional<std::string> flaw_in_filter(std::string_view filter);
std::optional<std::string> flaw_in_topic(std::string_view topic);

/// Leaves out each filter whose topics another filter matches too. A broker may send a message once for each match.
Words without_covered(const Words& filters);

} // namespace idisp::panel
