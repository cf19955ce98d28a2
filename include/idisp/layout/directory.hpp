#pragma once

#include "idisp/layout/model.hpp"

#include <map>

namespace idisp::layout {

/// What a live text is for: an interactive label, one of its rows, or a bar.
struct LiveTarget {
    display::ObjectId id{};
    const Item* item = nullptr; ///< Null without a layout.
    std::optional<int> row = {};
};

/// The live targets of a screen, each under its name or, if it has none, its id.
std::vector<std::pair<std::string, LiveTarget>> live_targets(const Page& page);

/// Finds a layout's objects by id and by name. The layout must outlive it.
class Directory {
public:
    /// Without a layout, it knows only ids.
    explicit Directory(const Layout* layout);

    struct Entry {
        const Item* item;
        std::size_t screen;
    };
    /// One id can be on several screens.
    [[nodiscard]] std::vector<Entry> find(display::ObjectId id, ObjectType type) const;

    /// These take an id or a name, and throw, with a suggestion, if it is not of that kind.
    [[nodiscard]] LiveTarget live_target(const std::string& target) const;
    [[nodiscard]] std::vector<Entry> touchables(const std::string& target) const;

private:
    struct Named {
        display::ObjectId id;
        std::optional<int> row;
    };
    [[nodiscard]] Named look_up(const std::string& target, bool live) const;
    [[nodiscard]] std::vector<Entry> of_kind(display::ObjectId id, bool live) const;
    [[nodiscard]] Words names_of_kind(bool live) const;

    bool has_layout_;
    std::multimap<display::ObjectId, Entry> by_id_;
    std::map<std::string, Named> by_name_;
};

} // namespace idisp::layout
