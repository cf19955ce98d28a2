#pragma once

#include "idisp/base/types.hpp"
#include "idisp/driver/common_tables.hpp"

#include <functional>

namespace idisp::driver {

/// The numbers at which a bar's level or a threshold's look changes. A driver only counts the rungs below a value, so
/// it needs no rule of its own, and rounds exactly as a PC does.
struct Ladder {
    std::vector<std::int32_t> rungs; ///< Rising. Each is the lowest number of its step, times a power of ten.
    int exponent = 0;                ///< Of that power of ten.
    bool falls = false;              ///< The higher the number, the lower the step.

    /// `step_of` takes a number as a text. It must only rise, or only fall. With `is_for_means`, the exponent is
    /// lower, so that a number far beyond the rungs is not clamped before it goes into a mean.
    static Ladder of(const std::function<int(std::string_view)>& step_of, bool is_for_means = false);

    /// As the engine's `struct ladder` describes them.
    [[nodiscard]] Bytes packed() const;
};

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
