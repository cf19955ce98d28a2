// Joins the buttons that have "adjust" or "submit" to their objects.
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/model.hpp"

namespace idisp::layout {
namespace {

using ItemsByName = std::map<std::string, Item*>;

void add_items(Page& page, const std::function<bool(const Item&)>& is_wanted, ItemsByName& items) {
    for (Item& item : page.items)
        if (!item.name.empty() && item.key.empty() && (item.broken || is_wanted(item)))
            items.emplace(item.name, &item);
}

bool is_adjustable(const Item& item) {
    return item.details->limits.has_value();
}

bool is_keypad(const Item& item) {
    return item.type->name == "keypad" && !item.data;
}

void report_missing(const Action& action, const ItemsByName& candidates, Source& source) {
    const bool adjusts = action.kind == Action::Kind::adjust;
    Words names;
    for (const auto& [name, item] : candidates)
        if (!source.saturated())
            names.push_back(name);
    const char* lack = adjusts ? "the layout has no number, label, bar or slider" : "this screen has no keypad";
    source.error(action.at, format_text("{} called {}", lack, quote(action.object)),
                 names.empty() ? R"(give it that "name")" : suggest(action.object, names));
}

void link(Item& button, Action& action, Item& object) {
    if (const std::optional<panel::Limits>& limits = object.details->limits)
        action.step = panel::Step::as_shown(action.step.by, *limits, object.feeds.front().scale);
    if (button.publish.topic.empty())
        button.publish = object.publish;
    else
        object.publish.guards_secrets = true;
    button.feeds.front().device.depend_on(object.feeds.front().device);
}

} // namespace

void link_actions(Layout& layout, Source& source) {
    ItemsByName numbers;
    for (Page& page : layout.screens)
        add_items(page, is_adjustable, numbers);
    for (Page& page : layout.screens) {
        ItemsByName numbers_here;
        ItemsByName keypads_here; // an entry does not outlast its screen
        add_items(page, is_adjustable, numbers_here);
        add_items(page, is_keypad, keypads_here);
        for (Item& button : page.items) {
            if (!button.action)
                continue;
            Action& action = *button.action;
            const ItemsByName& nearest = numbers_here.contains(action.object) ? numbers_here : numbers;
            const ItemsByName& candidates = action.kind == Action::Kind::adjust ? nearest : keypads_here;
            if (candidates.contains(action.object))
                link(button, action, *candidates.at(action.object));
            else
                report_missing(action, candidates, source);
        }
    }
}

} // namespace idisp::layout
