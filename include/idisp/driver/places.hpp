#pragma once

#include "idisp/driver/common_tables.hpp"
#include "idisp/driver/ladder.hpp"

namespace idisp::driver {

/// A bit for each screen. One more is for a screen that is not known.
using ScreenBits = std::uint32_t;
constexpr int most_screens = 31;

/// The tables for the live objects of a layout.
class Places {
public:
    Places(const layout::Targets& targets, CommonTables& common, int text_room);

    [[nodiscard]] int count() const { return places_.size(); }
    /// The row of a live object that has no rows of its own.
    [[nodiscard]] int row_of(const layout::Target& object) const;
    [[nodiscard]] std::string text() const;

private:
    /// The id, the variant and the row. In this order, the rows of a label follow each other.
    using Key = std::tuple<intelligent::ObjectId, int, int>;

    /// Each with the number of its name.
    using NamedTargets = std::map<Key, std::pair<layout::LiveTarget, int>>;

    NamedTargets name_targets(const layout::Targets& targets);
    void add(const layout::LiveTarget& target, int name, ScreenBits shown_on, ScreenBits wrong_on);
    void add_look(const layout::LiveTarget& target, int look, std::string_view text);
    /// Adds the looks that numbers have. Returns the ladder's row.
    int add_thresholds(const layout::LiveTarget& target);
    int add_ladder(const Ladder& ladder);
    TextAt add_glyphs(const layout::Recipe& recipe);
    [[nodiscard]] int room_for(const layout::Recipe& recipe) const;

    CommonTables& common_;
    int text_room_;
    bool has_rows_ = false;
    bool has_urgent_ = false;
    std::set<layout::Recipe::Kind> kinds_;
    std::map<Key, int> rows_;
    CTable places_{"struct place", "places", ""};
    CTable looks_{"struct look", "looks", "{0, 0}"};
    CTable ladders_{"struct ladder", "ladders", "{0, 0, 0, 0}"};
};

} // namespace idisp::driver
