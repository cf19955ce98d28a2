#pragma once

#include "idisp/base/types.hpp"

/// MQTT's topics. A filter is a topic in which `+` may stand for one level, and a last `#` for any number of them.
namespace idisp::panel {

bool has_wildcard(std::string_view filter);
bool matches(std::string_view filter, std::string_view topic);
/// These filters may be shared subscriptions.
bool any_matches(const Words& filters, std::string_view topic);

/// These say why a broker would refuse it, if it would.
std::optional<std::string> flaw_in_filter(std::string_view filter);
std::optional<std::string> flaw_in_topic(std::string_view topic);

/// `a/b` for the shared subscription `$share/GROUP/a/b`, whose messages have that topic. Any other is returned as it
/// is.
std::string_view without_share(std::string_view filter);

/// Filters that match all topics that these do, but no topic twice: a broker may send a message once for each match.
/// Two that overlap become one, as `a/+/c` and `a/b/+` become `a/+/+`.
Words without_overlaps(const Words& filters);

} // namespace idisp::panel
