#include "idisp/panel/sources.hpp"

#include "idisp/base/unicode.hpp"
#include "idisp/panel/topic.hpp"

#include <algorithm>

namespace idisp::panel {
namespace {

/// In a line, a topic with spaces may be this much longer than the longest source.
constexpr std::size_t room_for_wildcards = 100;

} // namespace

void Sources::add(const std::string& target, const Feed& feed) {
    for (const FeedSource& source : feed.sources)
        add({target, source});
    add(target, feed.device);
}

void Sources::add(const std::string& target, const Device& device) {
    for (const std::string& topic : device.availability)
        add({.target = target, .source = {topic}, .is_availability = true});
    devices_.insert(device);
}

void Sources::add(const Fed& fed) {
    const bool is_own = is_own_source(fed.source.topic);
    (is_own ? own_ : filters_).insert(fed.source.topic);
    const std::string source(without_share(fed.source.topic));
    if (!is_own && !has(source) && has_wildcard(source))
        with_wildcards_.push_back(source);
    longest_ = std::max(longest_, source.size());
    std::vector<Fed>& all = by_source_[source];
    const auto is_the_same = [&](const Fed& other) {
        return other.target == fed.target && other.is_availability == fed.is_availability &&
               other.source.origin() == fed.source.origin();
    };
    if (std::none_of(all.begin(), all.end(), is_the_same))
        all.push_back(fed);
}

std::vector<const Sources::Fed*> Sources::fed_by(const std::string& topic) const {
    const std::string composed = compose(topic);
    Words sources;
    if (has(composed))
        sources.push_back(composed);
    for (const std::string& filter : with_wildcards_)
        if (filter != composed && matches(filter, composed))
            sources.push_back(filter);
    std::vector<const Fed*> found;
    for (const std::string& source : sources)
        for (const Fed& fed : by_source_.at(source))
            found.push_back(&fed);
    return found;
}

std::size_t Sources::topic_length(std::string_view line) const {
    if (by_source_.empty())
        return 0;
    std::vector<std::string_view> unmatched(with_wildcards_.begin(), with_wildcards_.end());
    const std::size_t limit = std::min(line.size(), std::max(line.find(' '), longest_ + room_for_wildcards));
    std::size_t length = 0;
    for (std::size_t end = 1; end <= limit; ++end) {
        const bool ends_word = end == line.size() || line[end] == ' ';
        if (!ends_word)
            continue;
        const std::string topic = compose(line.substr(0, end));
        const bool runs_into_json = topic.find_first_of("{\"") != std::string::npos;
        const auto is_match = [&](std::string_view filter) { return !runs_into_json && matches(filter, topic); };
        const std::size_t newly_matched = std::erase_if(unmatched, is_match);
        if (newly_matched > 0 || has(topic))
            length = end;
    }
    return length;
}

} // namespace idisp::panel
