#include "idisp/layout/types/table.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"

namespace idisp::layout {

/// The manual page lists the types in this order.
const std::vector<ItemType>& item_types() {
    static const std::vector<ItemType> rows{rectangle_type(),    button_type(), label_type(),      picture_type(),
                                            screenbutton_type(), slider_type(), live_label_type(), number_type(),
                                            bar_type(),          lamp_type(),   toggle_type(),     chart_type(),
                                            keypad_type()};
    return rows;
}

Words item_type_names() {
    Words names;
    for (const ItemType& type : item_types())
        names.push_back(type.name);
    return names;
}

const ItemType* find_item_type(std::string_view name) {
    for (const ItemType& type : item_types())
        if (type.name == name)
            return &type;
    return nullptr;
}

const Key* ItemType::find_key(std::string_view key) const {
    for (const Keys* list : {&common_keys(), &keys})
        for (const Key& candidate : *list)
            if (candidate.name == key)
                return &candidate;
    return nullptr;
}

std::vector<Item> Details::members(const Item& /*item*/) const {
    return {};
}

Item Item::member(std::string_view type_name, const std::string& member_key, Rect box) const {
    Item item;
    item.type = find_item_type(type_name);
    item.at = at;
    item.written_at = written_at;
    item.key = member_key;
    item.origin = box.origin();
    item.width = box.width;
    item.height = box.height;
    return item;
}

Symbol Item::symbol(const intelligent::Firmware& firmware) const {
    Symbol result;
    result.name = name;
    result.id = id;
    result.type = type->name;
    result.sent_as = type->sent_as;
    result.look_ids = look_ids;
    result.key = key;
    result.feeds = feeds;
    result.is_urgent = is_urgent;
    result.publish = publish;
    result.action = action;
    result.form = key.empty() ? "a " + type->name : "a key";
    result.takes_touches = is_touchable(type->sent_as);
    details->describe(*this, firmware, result);
    if (details->sample && !broken) {
        const std::string scaled = feeds.front().converted({name, *details->sample});
        result.sample = result.shape->characters_for({.text = scaled});
        result.sample_look = result.shape->look_for({.text = scaled});
    }
    for (const Feed& feed : feeds)
        if (feed.scale != panel::Scale())
            result.form += format_text(", times {} plus {}", feed.scale.factor, feed.scale.offset);
    return result;
}

Keys live_keys() {
    return panel::feed_keys() +
           Keys{Key::of(ValueKind::flag, "urgent", "Its texts go out before all others. Default: false.")};
}

Keys adjustable_keys() {
    return Keys{Key::of(ValueKind::number, "min", "The lowest number that a button with adjust gives it."),
                Key::of(ValueKind::number, "max", "The highest number that a button with adjust gives it.")} +
           panel::publish_keys();
}

std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape) {
    const Feed& feed = keys.feeds().front();
    const auto checked = [&](std::string_view text) {
        const std::string mapped = feed.map.applied_to(std::string(text));
        static_cast<void>(shape.characters_for({.text = mapped, .name = "this object"}));
        return std::string(text);
    };
    if (keys.has("sample") || !feed.sample())
        return keys.parsed("sample", checked);
    return keys.parsed("clock", [&](std::string_view /*format*/) { return checked(feed.sample().value_or("")); });
}

} // namespace idisp::layout
