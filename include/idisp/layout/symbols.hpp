#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/fingerprint.hpp"
#include "idisp/layout/action.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/slider_scale.hpp"
#include "idisp/panel/publish.hpp"

#include <map>
#include <memory>
#include <set>

namespace idisp::layout {

/// The members of a slider that shows its value: the bar that follows it, and a button over its right end.
constexpr std::string_view level_key = "level";
constexpr std::string_view end_key = "end";

/// One object of a layout on one screen, as scripts and firmwares know it.
struct Symbol {
    std::string name;
    Words rows; ///< The name of each of its lines, if they have their own.
    std::size_t screen = 0;
    intelligent::ObjectId id{};
    std::string type; ///< As the layout calls it.
    intelligent::ObjectType sent_as{};
    /// All that decides what its messages mean, in words: "a bar of 20x1 blocks from 0 to 100". Its id follows from
    /// these words, so they must not be reworded.
    std::string form;
    /// A layout can force one id on objects that differ in name or form. Those that do not differ have the same
    /// variant.
    int variant = 0;
    /// For a button or a slider, what can be touched. Empty unless the layout was compiled.
    Rect box;
    Rect image_box; ///< For a picture, all of its image. `box` leaves out what is transparent.
    bool takes_touches = false;
    std::optional<int> leads_to; ///< The screen that a screenbutton goes to.

    std::shared_ptr<const LiveShape> shape; ///< Null unless it takes texts.
    Bytes sample;                           ///< The characters that a preview shows.
    int sample_look = 0;
    std::vector<intelligent::ObjectId> look_ids; ///< Of the looks after the first.
    std::vector<Feed> feeds;                     ///< One for each row.
    bool is_urgent = false;
    panel::Publish publish;
    std::optional<Action> action;
    std::string key;       ///< For a member of another object, such as a keypad's key.
    std::size_t owner = 0; ///< That object's position on the screen.
    std::optional<SliderScale> slider;
    bool is_as_wide_as_its_image = false; ///< For a slider whose values depend on that.
    /// For a label whose width depends on where it is placed: how many characters fit there. 0 until it is placed.
    std::optional<int> measured_chars;

    [[nodiscard]] bool has_name() const { return !name.empty() || !rows.empty(); }
    /// Its name, or else its id.
    [[nodiscard]] std::string name_or_id() const;
    [[nodiscard]] intelligent::ObjectId id_of_look(int look) const;
};

/// What a live text is for: a label, one of its rows, or a bar.
struct LiveSymbol {
    intelligent::ObjectId id{};
    std::optional<int> row = {};
    std::shared_ptr<const LiveShape> shape;
    int variant = 0;
    std::vector<std::size_t> screens = {}; ///< Empty without a layout.
    /// Of the variants of one id, this is the one to send when the screen is not known.
    bool is_first_choice = true;
    std::string name = {}; ///< The same however the user has spelt it.
    std::vector<intelligent::ObjectId> look_ids = {};
    Feed feed = {};
    bool is_urgent = false;
    std::string first_row = {}; ///< Its name, if the label has rows.

    [[nodiscard]] bool is_on(std::size_t screen) const;
    [[nodiscard]] intelligent::ObjectId id_of_look(int look) const;
    /// The label that is to get the characters for this text.
    [[nodiscard]] intelligent::ObjectId id_for(std::string_view text) const;
    /// The view of the look that is on top.
    [[nodiscard]] LabelView view(const std::function<LabelView(intelligent::ObjectId)>& view_of) const;
    /// For a label that is known only by its id.
    static LiveSymbol plain(intelligent::ObjectId id);
    /// Throws if the text cannot be sent. `spelt` is the target as the user wrote it.
    [[nodiscard]] Bytes characters_for(const std::string& spelt, std::string_view text, const TextWarning& warn) const;
};

/// What each name and id of a layout means on each screen. The C header, the senders, the monitor and the web page all
/// read this table, and none of them looks into the layout again.
class SymbolTable {
public:
    struct Screen {
        std::string name;
        std::vector<Symbol> objects; ///< From the bottom up.
    };

    /// Without a layout, it knows only ids.
    SymbolTable() = default;
    SymbolTable(std::vector<Screen> screens, std::optional<intelligent::ObjectId> passing_id, Fingerprint layout,
                panel::Identity identity);

    [[nodiscard]] bool has_layout() const { return !screens_.empty(); }
    [[nodiscard]] const std::vector<Screen>& screens() const { return screens_; }
    /// Of the layout's text.
    [[nodiscard]] Fingerprint fingerprint() const { return fingerprint_; }
    [[nodiscard]] const panel::Identity& identity() const { return identity_; }
    /// The id of the invisible screenbuttons that pass over screens on the way to a target. No object has it.
    [[nodiscard]] std::optional<intelligent::ObjectId> passing_id() const { return passing_id_; }

    /// The position of the screen with this name or number. Throws, with a suggestion, if there is none.
    [[nodiscard]] std::size_t find_screen(std::string_view name_or_number) const;
    /// The layout's screen that the display shows under this number. A deploy may have added copies at the end; see
    /// `intelligent::with_screen`.
    [[nodiscard]] std::size_t own_screen(std::size_t shown) const {
        return has_layout() ? shown % screens_.size() : shown;
    }
    /// For messages: the screen's name in quotes, or its number.
    [[nodiscard]] std::string describe_screen(std::size_t screen) const;

    /// The object that this is a member of, or else itself.
    [[nodiscard]] const Symbol& owner_of(const Symbol& object) const {
        return screens_.at(object.screen).objects.at(object.owner);
    }
    /// The bar in which a slider shows its value. Null for any other object.
    [[nodiscard]] const Symbol* level_of(const Symbol& slider) const;

    /// One id can be on several screens.
    [[nodiscard]] std::vector<const Symbol*> find(intelligent::ObjectId id, intelligent::ObjectType type) const;
    /// These take an id or a name, and throw, with a suggestion, if it is not of that kind.
    /// A name that has several shapes has a live target for each.
    [[nodiscard]] std::vector<LiveSymbol> live_symbols(const std::string& target) const;
    [[nodiscard]] std::vector<const Symbol*> touchables(const std::string& target) const;
    /// The live targets of a screen, each under its name or, if it has none, its id.
    [[nodiscard]] std::vector<std::pair<std::string, LiveSymbol>> live_symbols_on(std::size_t screen) const;

private:
    enum class Kind : std::uint8_t { live, touchable };
    /// An object, or one of its rows.
    struct Entry {
        std::size_t screen = 0;
        std::size_t index = 0;
        std::optional<int> row = {};
    };

    [[nodiscard]] const Symbol& at(const Entry& entry) const { return screens_[entry.screen].objects[entry.index]; }
    void number_variants();
    [[nodiscard]] bool is_of_kind(const Entry& entry, Kind kind) const;
    [[nodiscard]] std::vector<Entry> look_up(const std::string& target, Kind kind) const;
    [[nodiscard]] Words names_of_kind(Kind kind) const;

    std::vector<Screen> screens_;
    std::optional<intelligent::ObjectId> passing_id_;
    Fingerprint fingerprint_ = Fingerprint::none;
    panel::Identity identity_;
    std::multimap<intelligent::ObjectId, Entry> by_id_;
    std::multimap<std::string, Entry> by_name_;
};

/// The position of the screen with this name or number, among screens whose names may be empty. Throws if there is
/// none.
std::size_t find_screen(const Words& names, std::string_view name_or_number);
/// For messages: the screen's name in quotes, or its number if it has no name.
std::string describe_screen(const std::string& name, std::size_t number);

} // namespace idisp::layout
