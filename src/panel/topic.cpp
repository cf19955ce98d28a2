#include "idisp/panel/topic.hpp"

#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

constexpr std::size_t longest_topic = 65535;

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

} // namespace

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

Words without_covered(const Words& filters) {
    Words with_wildcards;
    std::copy_if(filters.begin(), filters.end(), std::back_inserter(with_wildcards), has_wildcard);
    Words needed;
    for (const std::string& filter : filters) {
        const auto covers = [&](const std::string& other) {
            const bool reaches_as_deep = other.ends_with('#') || !filter.ends_with('#');
            return other != filter && reaches_as_deep && matches(other, filter);
        };
        if (std::none_of(with_wildcards.begin(), with_wildcards.end(), covers))
            needed.push_back(filter);
    }
    return needed;
}

} // namespace idisp::panel
