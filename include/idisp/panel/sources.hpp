#pragma once

#include "idisp/panel/feed.hpp"

#include <map>
#include <set>

namespace idisp::panel {

/// Which targets each source sets, and the devices behind them.
class Sources {
public:
    /// A target that a source sets, and how.
    struct Fed {
        std::string target;
        FeedSource source;
        bool is_availability = false; ///< The topic only says whether the target's device is there.
    };

    void add(const std::string& target, const Feed& feed);
    /// `target` is empty for an object that only gives events.
    void add(const std::string& target, const Device& device);

    [[nodiscard]] const std::set<Device>& devices() const { return devices_; }

    /// Each source once, as it is to be subscribed to.
    [[nodiscard]] Words filters() const { return {filters_.begin(), filters_.end()}; }
    /// Those that are not subscribed to, as the panel feeds them itself.
    [[nodiscard]] const std::set<std::string>& own() const { return own_; }
    /// Whether a source is spelt exactly so.
    [[nodiscard]] bool has(const std::string& source) const { return by_source_.contains(source); }
    /// The targets of all sources that match the topic.
    [[nodiscard]] std::vector<const Fed*> fed_by(const std::string& topic) const;
    /// The length of the longest topic that a line starts with, or 0. A topic may have spaces in it, so a wildcard
    /// could match all of the line. Each source therefore takes as few words as it can.
    [[nodiscard]] std::size_t topic_length(std::string_view line) const;

private:
    void add(const Fed& fed);

    std::set<std::string> filters_;
    std::set<std::string> own_;
    std::set<Device> devices_;
    std::map<std::string, std::vector<Fed>> by_source_; ///< See `without_share`.
    Words with_wildcards_;
    std::size_t longest_ = 0; ///< The length of the longest source.
};

} // namespace idisp::panel
