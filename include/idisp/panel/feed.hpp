#pragma once

#include "idisp/base/json.hpp"
#include "idisp/panel/device.hpp"
#include "idisp/panel/number.hpp"

namespace idisp::panel {

/// A member that a source's JSON must have.
struct Condition {
    std::string path;
    std::string text;
};

/// The sources that the panel feeds itself. A "clock" is such a source too, with its format behind the prefix.
constexpr std::string_view broker_source = "$broker";
constexpr std::string_view offline_source = "$offline";
constexpr std::string_view clock_prefix = "$clock ";
bool is_own_source(std::string_view topic);

/// A topic, and which part of its messages is the value.
struct FeedSource {
    std::string topic;
    std::string field = {};
    std::vector<Condition> where = {};

    /// As in `meters.power[id=2]`.
    [[nodiscard]] std::string origin() const;
};

/// Turns some words into others. Words are matched as the names of states are.
struct WordMap {
    Words from = {};
    Words to = {};

    [[nodiscard]] std::string applied_to(const std::string& text) const;
};

/// Where a target's values come from, and how they are treated. Layouts and files of names have the same keys for it.
struct Feed {
    std::vector<FeedSource> sources = {}; ///< The newest message of any counts.
    Device device = {};
    WordMap map = {};
    Scale scale = {};
    Duration stale{}; ///< After this long without a value, the target shows none. Never, if it is zero.

    /// The origins of all its sources. Empty without any.
    [[nodiscard]] std::string origin() const;
    /// For a clock, a time with which to try its room.
    [[nodiscard]] std::optional<std::string> sample() const;
    /// The text after the map and the scale.
    [[nodiscard]] std::string converted(const Value& value) const;
};

/// "source", "field", "where", "clock", "map", "stale", and those of its device.
Keys feed_keys();
/// "factor" and "offset".
Keys scale_keys();
/// Reads all of those, and reports what is wrong with them.
Feed read_feed(const Fields& fields);
/// A topic that may have wildcards, as the value of that key. Empty after reporting what is wrong with it.
std::string read_filter(Source& file, const Json& json, std::string_view key);

} // namespace idisp::panel
