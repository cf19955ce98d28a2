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
    Places(const layout::SymbolTable& symbols, CommonTables& common, int text_room);

    [[nodiscard]] int count() const { return places_.size(); }
    /// Where a live object is in the table of places. It must not be a label with rows.
    [[nodiscard]] int row_of(const layout::Symbol& object) const;
    [[nodiscard]] std::string text() const;

private:
    /// The id, the variant and the label's row. Sorted by this, the rows of a label follow each other.
    using Key = std::tuple<intelligent::ObjectId, int, int>;

    /// Each target with the number of its name.
    using NamedTargets = std::map<Key, std::pair<layout::LiveSymbol, int>>;

    NamedTargets name_targets(const layout::SymbolTable& symbols);
    void add(const layout::LiveSymbol& symbol, int name, ScreenBits shown_on, ScreenBits wrong_on, int starting_look);
    void add_look(const layout::LiveSymbol& symbol, int look, std::string_view text);
    /// Adds a look for each step between the thresholds. Returns the row of their ladder.
    int add_thresholds(const layout::LiveSymbol& symbol);
    int add_ladder(const Ladder& ladder);
    TextAt add_glyphs(const layout::Recipe& recipe);
    static int room_for(const layout::Recipe& recipe);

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
