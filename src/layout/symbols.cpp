#include "idisp/layout/symbols.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/types/live_label.hpp"

namespace idisp::layout {
namespace {

LiveSymbol live_symbol_of(const Symbol& label, std::optional<int> row) {
    const bool has_row_name = row && *row < count_of(label.rows);
    return {.id = label.id,
            .row = row,
            .shape = label.shape,
            .variant = label.variant,
            .screens = {label.screen},
            .name = has_row_name ? for_row(label.rows, row) : label.name_or_id(),
            .look_ids = label.look_ids,
            .feed = label.feeds.at(has_row_name ? static_cast<std::size_t>(*row) : 0),
            .is_urgent = label.is_urgent,
            .first_row = for_row(label.rows, 0)};
}

void add_to_variant(std::vector<LiveSymbol>& variants, const Symbol& label, std::optional<int> row) {
    for (LiveSymbol& known : variants) {
        if (known.id == label.id && known.variant == label.variant) {
            known.screens.push_back(label.screen);
            return;
        }
    }
    variants.push_back(live_symbol_of(label, row));
}

bool is_whole_text(const std::string& reading) {
    return !reading.empty() && !contains(reading, from_cp437(as_bytes({&LabelView::unreadable, 1})));
}

/// The widest leaves nothing of an older text on any screen.
void choose_widest_of_each_id(std::vector<LiveSymbol>& variants) {
    std::map<intelligent::ObjectId, const LiveSymbol*> widest;
    for (const LiveSymbol& variant : variants) {
        const LiveSymbol*& best = widest[variant.id];
        if (best == nullptr || variant.shape->padded_width() > best->shape->padded_width())
            best = &variant;
    }
    for (LiveSymbol& variant : variants)
        variant.is_first_choice = widest[variant.id] == &variant;
}

/// Look 0 is the object's own label.
intelligent::ObjectId label_of_look(int look, intelligent::ObjectId own,
                                    const std::vector<intelligent::ObjectId>& others) {
    return look == 0 ? own : others.at(static_cast<std::size_t>(look - 1));
}

} // namespace

std::string Symbol::name_or_id() const {
    return name.empty() ? std::to_string(number_of(id)) : name;
}

intelligent::ObjectId Symbol::id_of_look(int look) const {
    return label_of_look(look, id, look_ids);
}

intelligent::ObjectId LiveSymbol::id_of_look(int look) const {
    return label_of_look(look, id, look_ids);
}

intelligent::ObjectId LiveSymbol::id_for(std::string_view text) const {
    const std::string scaled = feed.scale.applied_to({name, std::string(text)});
    const int look = shape->look_for({.text = scaled, .name = name, .id = id, .row = row});
    return id_of_look(look);
}

/// Each row has the look in which it was last written, which is the latest look that has anything in that row.
LabelView LiveSymbol::view(const std::function<LabelView(intelligent::ObjectId)>& view_of) const {
    LabelView top = view_of(id);
    const auto is_readable = [&](const LabelView& view) {
        return !row || (!view.characters.empty() && is_whole_text(shape->reading(view, row)));
    };
    for (std::size_t look = 0; look < look_ids.size(); ++look) {
        LabelView other = view_of(look_ids[look]);
        other.look = static_cast<int>(look) + 1;
        if (is_readable(other) && (other.turn > top.turn || !is_readable(top)))
            top = std::move(other);
    }
    return top;
}

LiveSymbol LiveSymbol::plain(intelligent::ObjectId id) {
    return {.id = id, .shape = std::make_shared<LabelShape>()};
}

bool LiveSymbol::is_on(std::size_t screen) const {
    return screens.empty() || std::find(screens.begin(), screens.end(), screen) != screens.end();
}

Bytes LiveSymbol::characters_for(const std::string& spelt, std::string_view text, const TextWarning& warn) const {
    const std::string scaled = feed.scale.applied_to({spelt, std::string(text)});
    return shape->characters_for({.text = scaled, .name = spelt, .id = id, .row = row, .warn = warn});
}

SymbolTable::SymbolTable(std::vector<Screen> screens, std::optional<intelligent::ObjectId> passing_id,
                         Fingerprint layout, panel::Identity identity)
    : screens_(std::move(screens)), passing_id_(passing_id), fingerprint_(layout), identity_(std::move(identity)) {
    for (std::size_t screen = 0; screen < screens_.size(); ++screen) {
        for (std::size_t index = 0; index < screens_[screen].objects.size(); ++index) {
            Entry entry{.screen = screen, .index = index};
            Symbol& symbol = screens_[screen].objects[index];
            symbol.owner = symbol.key.empty() ? index : screens_[screen].objects[index - 1].owner;
            by_id_.emplace(symbol.id, entry);
            if (!symbol.name.empty())
                by_name_.emplace(symbol.name, entry);
            for (std::size_t row = 0; row < symbol.rows.size(); ++row) {
                entry.row = static_cast<int>(row);
                by_name_.emplace(symbol.rows[row], entry);
            }
        }
    }
    number_variants();
}

void SymbolTable::number_variants() {
    using Meaning = std::tuple<std::string, Words, std::string>;
    std::map<intelligent::ObjectId, std::map<Meaning, int>> variants;
    for (Screen& screen : screens_) {
        for (Symbol& symbol : screen.objects) {
            std::map<Meaning, int>& known = variants[symbol.id];
            symbol.variant = known.try_emplace({symbol.name, symbol.rows, symbol.form}, count_of(known)).first->second;
        }
    }
}

std::size_t SymbolTable::find_screen(std::string_view name_or_number) const {
    Words names;
    for (const Screen& screen : screens_)
        names.push_back(screen.name);
    return layout::find_screen(names, name_or_number);
}

std::string SymbolTable::describe_screen(std::size_t screen) const {
    return layout::describe_screen(screen < screens_.size() ? screens_[screen].name : "", screen);
}

const Symbol* SymbolTable::level_of(const Symbol& slider) const {
    return slider.slider && slider.slider->reach ? &screens_.at(slider.screen).objects.at(slider.owner + 1) : nullptr;
}

std::vector<const Symbol*> SymbolTable::find(intelligent::ObjectId id, intelligent::ObjectType type) const {
    std::vector<const Symbol*> found;
    for (auto [entry, end] = by_id_.equal_range(id); entry != end; ++entry)
        if (at(entry->second).sent_as == type)
            found.push_back(&at(entry->second));
    return found;
}

std::vector<LiveSymbol> SymbolTable::live_symbols(const std::string& target) const {
    const std::vector<Entry> entries = look_up(target, Kind::live);
    if (!has_layout())
        return {LiveSymbol::plain(static_cast<intelligent::ObjectId>(to_integer(target).value_or(0)))};
    if (entries.empty())
        throw bad_input(format_text("{} is not an interactivelabel of the layout", quote(target)),
                        names_of_kind(Kind::live).empty() ? "only interactive labels and bars take texts"
                                                          : suggest("", names_of_kind(Kind::live)));
    std::vector<LiveSymbol> found;
    std::set<intelligent::ObjectId> ids;
    for (const Entry& entry : entries) {
        add_to_variant(found, at(entry), entry.row);
        if (!ids.insert(at(entry).id).second)
            continue;
        for (const Symbol* label : find(at(entry).id, intelligent::ObjectType::interactivelabel))
            if (!label->has_name()) // its id ties it to the name
                add_to_variant(found, *label, entry.row);
    }
    choose_widest_of_each_id(found);
    return found;
}

std::vector<const Symbol*> SymbolTable::touchables(const std::string& target) const {
    std::vector<const Symbol*> found;
    for (const Entry& entry : look_up(target, Kind::touchable))
        found.push_back(&at(entry));
    if (found.empty())
        throw bad_input(format_text("{} is not a button or slider of the layout", quote(target)),
                        suggest("", names_of_kind(Kind::touchable)));
    return found;
}

std::vector<std::pair<std::string, LiveSymbol>> SymbolTable::live_symbols_on(std::size_t screen) const {
    std::vector<std::pair<std::string, LiveSymbol>> found;
    for (const Symbol& symbol : screens_.at(screen).objects) {
        if (symbol.shape && symbol.rows.empty())
            found.emplace_back(symbol.name_or_id(), live_symbol_of(symbol, std::nullopt));
        for (int row = 0; row < count_of(symbol.rows); ++row)
            found.emplace_back(for_row(symbol.rows, row), live_symbol_of(symbol, row));
    }
    return found;
}

bool SymbolTable::is_of_kind(const Entry& entry, Kind kind) const {
    return kind == Kind::live ? at(entry).shape != nullptr : is_touchable(at(entry).sent_as);
}

/// Empty if the name or id is of another kind.
std::vector<SymbolTable::Entry> SymbolTable::look_up(const std::string& target, Kind kind) const {
    const char* noun = kind == Kind::live ? "label" : "button or slider";
    std::vector<Entry> found;
    const auto add_from = [&](const auto& table, const auto& key) {
        for (auto [entry, end] = table.equal_range(key); entry != end; ++entry)
            if (is_of_kind(entry->second, kind))
                found.push_back(entry->second);
    };
    if (to_integer(target)) {
        add_from(by_id_,
                 static_cast<intelligent::ObjectId>(parse_int(target, 0, 65535, format_text("a {}'s id", noun))));
        return found;
    }
    if (!has_layout())
        throw bad_input(format_text("{} is not an id, and names come from a layout", quote(target)),
                        format_text("add --layout FILE, or give the {}'s number", noun));
    if (const std::string name = compose(target); by_name_.contains(name)) {
        add_from(by_name_, name);
        return found;
    }
    const Words names = names_of_kind(kind);
    const auto starts_with_target = [&](const std::string& name) { return name.starts_with(target + " "); };
    std::string hint = suggest(target, names);
    if (names.empty())
        hint = R"(give it a "name" in the layout)";
    else if (std::any_of(names.begin(), names.end(), starts_with_target))
        hint = "put a name with spaces in double quotes";
    throw panel::UnknownName(Status::bad_input, format_text("the layout has no {} called {}", noun, quote(target)),
                             hint);
}

Words SymbolTable::names_of_kind(Kind kind) const {
    Words names;
    for (const auto& [name, entry] : by_name_)
        if (is_of_kind(entry, kind) && (names.empty() || names.back() != name))
            names.push_back(name);
    return names;
}

std::size_t find_screen(const Words& names, std::string_view name_or_number) {
    if (const auto number = to_integer(name_or_number)) {
        if (*number < 0 || *number >= std::ssize(names))
            throw bad_input(format_text("there is no screen {}", *number),
                            format_text("the screens are numbered from 0 to {}", std::ssize(names) - 1));
        return static_cast<std::size_t>(*number);
    }
    const std::string name = compose(name_or_number);
    const auto found = std::find(names.begin(), names.end(), name);
    if (!name.empty() && found != names.end())
        return static_cast<std::size_t>(found - names.begin());
    Words given = names;
    std::erase(given, "");
    throw bad_input(format_text("there is no screen called {}", quote(name)),
                    given.empty() ? R"(give the screen a "name", or use its number)" : suggest(name, given));
}

std::string describe_screen(const std::string& name, std::size_t number) {
    return name.empty() ? std::to_string(number) : quote(name);
}

std::string for_row(const Words& list, std::optional<int> row) {
    if (list.empty())
        return {};
    return list.at(std::min(static_cast<std::size_t>(row.value_or(0)), list.size() - 1));
}

} // namespace idisp::layout
