#include "idisp/layout/directory.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {

std::vector<std::pair<std::string, LiveTarget>> live_targets(const Page& page) {
    std::vector<std::pair<std::string, LiveTarget>> targets;
    for (const Item& item : page.items) {
        if (sent_as(item.type) == ObjectType::interactivelabel && item.rows.empty())
            targets.emplace_back(item.name.empty() ? std::to_string(number_of(item.id)) : item.name,
                                 LiveTarget{item.id, &item});
        for (int row = 0; row < count_of(item.rows); ++row)
            targets.emplace_back(item.rows[static_cast<std::size_t>(row)], LiveTarget{item.id, &item, row});
    }
    return targets;
}

Directory::Directory(const Layout* layout) : has_layout_(layout != nullptr) {
    for (std::size_t screen = 0; has_layout_ && screen < layout->screens.size(); ++screen) {
        for (const Item& item : layout->screens[screen].items) {
            by_id_.emplace(item.id, Entry{&item, screen});
            if (!item.name.empty())
                by_name_.emplace(item.name, Named{item.id, std::nullopt});
            for (std::size_t row = 0; row < item.rows.size(); ++row)
                by_name_.emplace(item.rows[row], Named{item.id, static_cast<int>(row)});
        }
    }
}

std::vector<Directory::Entry> Directory::find(display::ObjectId id, ObjectType type) const {
    std::vector<Entry> found = of_kind(id, type == ObjectType::interactivelabel);
    std::erase_if(found, [&](const Entry& entry) { return sent_as(entry.item->type) != type; });
    return found;
}

LiveTarget Directory::live_target(const std::string& target) const {
    const Named named = look_up(target, true);
    LiveTarget found{named.id, nullptr, named.row};
    for (const Entry& label : of_kind(named.id, true)) // of several, the widest decides the padding
        if (found.item == nullptr || label.item->chars > found.item->chars)
            found.item = label.item;
    if (has_layout_ && found.item == nullptr)
        throw bad_input(format_text("{} is not an interactivelabel of the layout", quote(target)),
                        names_of_kind(true).empty() ? "only interactive labels and bars take texts"
                                                    : suggest("", names_of_kind(true)));
    return found;
}

std::vector<Directory::Entry> Directory::touchables(const std::string& target) const {
    std::vector<Entry> found = of_kind(look_up(target, false).id, false);
    if (found.empty())
        throw bad_input(format_text("{} is not a button or slider of the layout", quote(target)),
                        suggest("", names_of_kind(false)));
    return found;
}

Directory::Named Directory::look_up(const std::string& target, bool live) const {
    const char* kind = live ? "label" : "button or slider";
    if (to_integer(target))
        return {static_cast<display::ObjectId>(parse_int(target, 0, 65535, format_text("a {}'s id", kind))),
                std::nullopt};
    if (!has_layout_)
        throw bad_input(format_text("{} is not an id, and names come from a layout", quote(target)),
                        format_text("add --layout FILE, or give the {}'s number", kind));
    if (const auto found = by_name_.find(compose(target)); found != by_name_.end())
        return found->second;
    const Words names = names_of_kind(live);
    const bool starts_a_name = std::any_of(names.begin(), names.end(),
                                           [&](const std::string& name) { return name.starts_with(target + " "); });
    throw bad_input(format_text("the layout has no {} called {}", kind, quote(target)),
                    names.empty()   ? R"(give it a "name" in the layout)"
                    : starts_a_name ? "put a name with spaces in double quotes"
                                    : suggest(target, names));
}

std::vector<Directory::Entry> Directory::of_kind(display::ObjectId id, bool live) const {
    std::vector<Entry> found;
    for (auto [entry, end] = by_id_.equal_range(id); entry != end; ++entry)
        if (const ObjectType type = sent_as(entry->second.item->type);
            live ? type == ObjectType::interactivelabel : is_touchable(type))
            found.push_back(entry->second);
    return found;
}

Words Directory::names_of_kind(bool live) const {
    Words names;
    for (const auto& [name, named] : by_name_)
        if (!of_kind(named.id, live).empty())
            names.push_back(name);
    return names;
}

} // namespace idisp::layout
