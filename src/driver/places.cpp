#include "idisp/driver/places.hpp"

#include "engine_kinds.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"

#include <numeric>

namespace idisp::driver {
namespace {

using layout::LiveSymbol;
using layout::Recipe;
using Kind = Recipe::Kind;

/// The characters beyond ASCII that a label takes: those of the display's font, and the commonest that have a
/// look-alike in it. A table of all look-alikes would take too much flash.
std::u32string characters_for_labels() {
    Bytes font(255);
    std::iota(font.begin(), font.end(), 1);
    std::u32string characters = to_code_points(from_cp437(font)) + U"‘’“”„–—−…€℃℉₂μ\u202F\u2009\uFE0F";
    for (char32_t latin = 0xA0; latin < 0x17F; ++latin)
        characters += latin;
    std::erase_if(characters, [](char32_t character) { return character < 0x80; });
    return characters;
}

int engine_kind_for(Kind kind) {
    using namespace layout_engine;
    const std::map<Kind, place_kind> kinds{{Kind::label, kind_label},   {Kind::keypad, kind_keypad},
                                           {Kind::looks, kind_looks},   {Kind::toggle, kind_toggle},
                                           {Kind::number, kind_number}, {Kind::bar, kind_bar},
                                           {Kind::chart, kind_chart},   {Kind::upright_bar, kind_upright_bar}};
    return kinds.at(kind);
}

int flags_for(const LiveSymbol& symbol, const Recipe& recipe) {
    const bool is_text = recipe.kind == Kind::label || recipe.kind == Kind::keypad;
    const bool shows_any_word = is_text && !recipe.has_placeholder && symbol.shape->choices().empty();
    using namespace layout_engine;
    return (symbol.is_urgent ? flag_urgent : 0) | (symbol.row ? flag_row : 0) | (shows_any_word ? flag_any_word : 0);
}

int look_at_start(const LiveSymbol& symbol, const panel::Targets& panel_targets) {
    const std::string first_value = panel_targets.find(symbol.name).first_value;
    const std::optional<std::size_t> state = panel::find_state(symbol.shape->choices(), first_value);
    return state ? static_cast<int>(*state) + 1 : 0;
}

std::string meaning_of_live(const layout::Symbol& object) {
    if (object.key == layout::level_key)
        return "A slider. Set it to a number.";
    if (object.type == "toggle")
        return "A toggle. Set it to 0 or 1. A touch gives 0 or 1.";
    if (object.type == "keypad")
        return "A keypad. It gives the number that was entered. Setting it erases what is being typed.";
    if (object.type == "interactivelabel")
        return object.shape->choices().empty() ? "A label. Set it to a text or a number."
                                               : "A label. Set it to one of its states.";
    return object.type == "lamp" ? "A lamp. Set it to a state or a number."
                                 : format_text("A {}. Set it to a number.", object.type);
}

} // namespace

Places::Places(const layout::SymbolTable& symbols, CommonTables& common, int text_room)
    : common_(common), text_room_(text_room) {
    const NamedTargets all = name_targets(symbols);
    const std::shared_ptr<const panel::Targets> panel_targets = intelligent::panel_targets(symbols);
    for (const auto& [key, named] : all) {
        const LiveSymbol& symbol = named.first;
        panel::Text text;
        text.place = {.label = static_cast<std::uint32_t>(symbol.id), .variant = symbol.variant};
        text.is_first_choice = symbol.is_first_choice;
        const ScreenBits unknown_screen = ScreenBits{1} << symbols.screens().size();
        std::map<panel::Reach, ScreenBits> screens;
        screens[panel_targets->reach(text, std::nullopt)] = unknown_screen;
        for (int screen = 0; screen < count_of(symbols.screens()); ++screen)
            screens[panel_targets->reach(text, screen)] |= ScreenBits{1} << screen;
        rows_[key] = count();
        add(symbol, named.second, screens[panel::Reach::shown], screens[panel::Reach::wrong],
            look_at_start(symbol, *panel_targets));
    }
    if (kinds_.contains(Kind::label) || kinds_.contains(Kind::keypad))
        common.take_texts(kinds_.contains(Kind::label) ? characters_for_labels() : U"");
    if (all.empty()) { // the engine needs at least one place, so it gets one that has no name and is never sent
        const ScreenBits all_screens = (ScreenBits{2} << symbols.screens().size()) - 1;
        add(LiveSymbol::plain({}), layout_engine::no_name, 0, all_screens, 0);
    }
}

Places::NamedTargets Places::name_targets(const layout::SymbolTable& symbols) {
    NamedTargets all;
    // Names come before ids. An object without a name may share the id of a named one, and is then known by that name.
    for (const bool by_id : {false, true}) {
        for (std::size_t screen = 0; screen < symbols.screens().size(); ++screen) {
            for (const auto& [name, here] : symbols.live_symbols_on(screen)) {
                const bool is_an_id = to_integer(name).has_value();
                if (is_an_id != by_id || all.contains({here.id, here.variant, here.row.value_or(0)}))
                    continue;
                const layout::Symbol& object =
                    *symbols.find(here.id, intelligent::ObjectType::interactivelabel).front();
                const int number = common_.add_name(name, meaning_of_live(object));
                common_.add_map(number, here.feed.map);
                for (const LiveSymbol& variant : symbols.live_symbols(name))
                    all.try_emplace({variant.id, variant.variant, variant.row.value_or(0)}, variant, number);
            }
        }
    }
    return all;
}

void Places::add(const LiveSymbol& symbol, int name, ScreenBits shown_on, ScreenBits wrong_on, int starting_look) {
    constexpr int most_places = 250;
    if (count() == most_places)
        throw too_many("live objects and rows", most_places);
    Recipe recipe = symbol.shape->recipe();
    if (recipe.kind == Kind::label && recipe.characters.width == 0) // it is given as `data`
        recipe.characters = {text_room_, 1};
    if (symbol.row)
        recipe.characters = {std::min(recipe.characters.width, layout::LabelShape::most_characters - *symbol.row), 1};
    const Words states = symbol.shape->choices();
    kinds_.insert(recipe.kind);
    common_.pass_over(symbol.feed);
    has_rows_ = has_rows_ || symbol.row;
    has_urgent_ = has_urgent_ || symbol.is_urgent;

    const int first_look = looks_.size();
    add_look(symbol, 0, "");
    for (const std::string& state : states)
        add_look(symbol, symbol.shape->look_for({.text = state}), state);
    const bool has_thresholds = symbol.shape->further_looks().size() > states.size();
    const int lowest_look = has_thresholds ? looks_.size() - first_look : 0;
    const int thresholds = has_thresholds ? add_thresholds(symbol) : 0;

    const int room = room_for(recipe);
    const int entry_room = recipe.kind == Kind::keypad ? 2 + layout::EntryRules::most_digits : 0;
    const auto format =
        recipe.formats.empty() ? std::nullopt : std::optional(layout::for_row(recipe.formats, symbol.row));
    places_.add(c_struct({shown_on,
                          wrong_on,
                          common_.add_stale_time(symbol.feed.stale, symbol.name),
                          CommonTables::milliseconds_of(recipe.every, symbol.name),
                          common_.add_memory(room + entry_room),
                          first_look,
                          number_of(common_.add_states(states)),
                          number_of(recipe.wrapper.empty() ? add_glyphs(recipe) : common_.add_wrapper(recipe.wrapper)),
                          name,
                          engine_kind_for(recipe.kind),
                          flags_for(symbol, recipe),
                          symbol.row.value_or(0),
                          room,
                          recipe.characters.width,
                          recipe.characters.height,
                          number_of(recipe.align),
                          common_.add_format(format, recipe.unit),
                          common_.add_scale(symbol.feed.scale, symbol.name),
                          recipe.level_of ? add_ladder(Ladder::of(recipe.level_of, recipe.every > 0s)) : 0,
                          thresholds,
                          lowest_look,
                          starting_look,
                          common_.add_mean(recipe.every)}));
}

void Places::add_look(const LiveSymbol& symbol, int look, std::string_view text) {
    const intelligent::ObjectId id = symbol.id_of_look(look);
    const bool is_drawn_by_level = static_cast<bool>(symbol.shape->recipe().level_of);
    const Bytes characters =
        is_drawn_by_level ? Bytes() : symbol.shape->characters_for({.text = text, .id = id, .row = symbol.row});
    looks_.add(c_struct({number_of(id), number_of(common_.texts.add_text(characters))}));
}

/// A shape numbers its looks in this order: the plain one, one for each state, and one for each threshold.
int Places::add_thresholds(const LiveSymbol& symbol) {
    const int states = count_of(symbol.shape->choices());
    const auto step_of = [&](std::string_view number) {
        return std::max(0, symbol.shape->look_for({.text = number}) - states);
    };
    const Ladder ladder = Ladder::of(step_of);
    const int lowest = step_of("-1e18");
    for (int step = lowest; step <= lowest + count_of(ladder.rungs); ++step)
        add_look(symbol, step == 0 ? 0 : states + step, "");
    return add_ladder(ladder);
}

int Places::add_ladder(const Ladder& ladder) {
    const TextAt rungs = common_.texts.add_bytes(ladder.packed());
    return ladders_.share(c_struct({number_of(rungs), count_of(ladder.rungs), ladder.exponent, ladder.falls ? 1 : 0}));
}

TextAt Places::add_glyphs(const Recipe& recipe) {
    if (!recipe.glyph_of)
        return {};
    Bytes bytes;
    for (const char character : std::string_view("0123456789-.: #")) {
        const std::vector<std::uint16_t> columns = recipe.glyph_of(character);
        append(bytes, Bytes{low_byte(character), low_byte(columns.size())});
        for (const std::uint16_t column : columns)
            append_number(bytes, column, 2, ByteOrder::big);
    }
    return common_.texts.add_bytes(bytes);
}

int Places::room_for(const Recipe& recipe) {
    switch (recipe.kind) {
    case Kind::label:
    case Kind::keypad: // each line may have a character too many, and a line break
        return (recipe.characters.width + 2) * recipe.characters.height;
    case Kind::chart:
        return recipe.characters.width;
    case Kind::number: // room for too many of even the narrowest glyphs, so that a cut text never seems to fit
        return recipe.characters.width / 2 + 2;
    case Kind::looks:
    case Kind::toggle:
    case Kind::bar:
    case Kind::upright_bar:
        break;
    }
    return 1;
}

int Places::row_of(const layout::Symbol& object) const {
    return rows_.at({object.id, object.variant, 0});
}

std::string Places::text() const {
    const auto has = [&](Kind kind) { return kinds_.contains(kind); };
    std::string text = c_switch("ROWS", has_rows_) + c_switch("URGENT", has_urgent_) +
                       c_switch("LADDERS", ladders_.size() > 0) + c_switch("NUMBERS", has(Kind::number));
    text += c_switch("BARS", has(Kind::bar) || has(Kind::upright_bar)) + c_switch("CHARTS", has(Kind::chart));
    text += c_switch("TOGGLES", has(Kind::toggle)) + c_switch("KEYPADS", has(Kind::keypad));
    return text + "\n" + places_.text() + looks_.text() + ladders_.text();
}

} // namespace idisp::driver
