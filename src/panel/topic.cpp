#include "idisp/panel/topic.hpp"

#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

constexpr std::size_t longest_topic = 65535;
constexpr std::string_view share_prefix = "$share/";

std::optional<std::string> flaw_in_characters(std::string_view topic) {
    const auto is_forbidden = [](char32_t character) {
        const bool is_control = character < 0x20 || (character >= 0x7F && character < 0xA0);
        const bool is_no_character = (character & 0xFFFE) == 0xFFFE || (character >= 0xFDD0 && character <= 0xFDEF);
        return is_control || is_no_character;
    };
    const std::u32string characters = to_code_points(topic);
    if (topic.empty() || topic.size() > longest_topic)
        return "a topic has 1 to 65535 bytes";
    if (std::any_of(characters.begin(), characters.end(), is_forbidden))
        return "a topic cannot have control codes";
    return std::nullopt;
}

/// The narrowest filter that matches all topics of both. No value if they have no topic in common.
std::optional<std::string> joined_if_overlapping(std::string_view first, std::string_view second) {
    const std::string_view first_share = first.substr(0, first.size() - without_share(first).size());
    const std::string_view second_share = second.substr(0, second.size() - without_share(second).size());
    const Words ours = split(without_share(first), '/');
    const Words theirs = split(without_share(second), '/');
    if (ours.front().starts_with('$') != theirs.front().starts_with('$'))
        return std::nullopt;
    Words levels;
    for (std::size_t i = 0; i < std::max(ours.size(), theirs.size()); ++i) {
        const bool has_both = i < ours.size() && i < theirs.size();
        if ((i < ours.size() && ours[i] == "#") || (i < theirs.size() && theirs[i] == "#")) {
            levels.emplace_back("#");
            break;
        }
        if (!has_both || (ours[i] != theirs[i] && ours[i] != "+" && theirs[i] != "+"))
            return std::nullopt;
        levels.push_back(ours[i] == theirs[i] ? ours[i] : "+");
    }
    return std::string(first_share == second_share ? first_share : "") + join(levels, "/");
}

/// Replaces those of the filters that overlap `filter`, and `filter` itself, with one.
void add_joining(Words& filters, const std::string& filter) {
    for (auto other = filters.begin(); other != filters.end(); ++other) {
        if (const std::optional<std::string> joined = joined_if_overlapping(*other, filter)) {
            filters.erase(other);
            return add_joining(filters, *joined);
        }
    }
    filters.push_back(filter);
}

} // namespace

std::string_view without_share(std::string_view filter) {
    const std::size_t group_end = filter.find('/', share_prefix.size());
    const bool is_shared = filter.starts_with(share_prefix) && group_end != std::string_view::npos;
    return is_shared ? filter.substr(group_end + 1) : filter;
}

bool any_matches(const Words& filters, std::string_view topic) {
    return std::any_of(filters.begin(), filters.end(),
                       [&](const std::string& filter) { return matches(without_share(filter), topic); });
}

bool has_wildcard(std::string_view filter) {
    const Words levels = split(filter, '/');
    return levels.back() == "#" || std::find(levels.begin(), levels.end(), "+") != levels.end();
}

bool matches(std::string_view filter, std::string_view topic) {
    if (topic.starts_with('$') && !filter.starts_with('$')) // the broker's own topics have to be asked for by name
        return false;
    while (filter != "#") {
        const std::string_view wanted = filter.substr(0, filter.find('/'));
        const std::string_view level = topic.substr(0, topic.find('/'));
        if (wanted != "+" && wanted != level)
            return false;
        filter.remove_prefix(wanted.size());
        topic.remove_prefix(level.size());
        if (filter.empty() || topic.empty())
            return filter == topic || filter == "/#";
        filter.remove_prefix(1);
        topic.remove_prefix(1);
    }
    return true;
}

std::optional<std::string> flaw_in_filter(std::string_view filter) {
    if (filter.starts_with(share_prefix) && (without_share(filter) == filter || without_share(filter).empty()))
        return "a shared subscription is $share/GROUP/TOPIC";
    if (filter.starts_with("#/") || contains(filter, "/#/"))
        return "# can only be the last level";
    for (const std::string& level : split(filter, '/'))
        if (level.size() > 1 && level.find_first_of("+#") != std::string::npos)
            return "+ and # have to stand alone between slashes";
    return flaw_in_characters(filter);
}

std::optional<std::string> flaw_in_topic(std::string_view topic) {
    if (topic.find_first_of("+#") != std::string_view::npos)
        return "+ and # are only for sources";
    return flaw_in_characters(topic);
}

Words without_overlaps(const Words& filters) {
    // Two plain topics never overlap, and a layout may have thousands of them.
    const auto is_plain = [](const std::string& filter) {
        return !has_wildcard(filter) && without_share(filter) == filter;
    };
    Words wide;
    for (const std::string& filter : filters)
        if (!is_plain(filter))
            add_joining(wide, filter);
    Words plain;
    for (const std::string& filter : filters) {
        const auto covers = [&](const std::string& other) { return matches(without_share(other), filter); };
        if (!is_plain(filter))
            continue;
        if (std::any_of(wide.begin(), wide.end(), covers))
            add_joining(wide, filter); // which makes a shared subscription an ordinary one
        else
            plain.push_back(filter);
    }
    wide.insert(wide.end(), plain.begin(), plain.end());
    return wide;
}

} // namespace idisp::panel
