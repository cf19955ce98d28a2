// The one list of the object types, and the calls that go from an item to its type.
#include "idisp/base/format.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/bar.hpp"
#include "idisp/layout/types/button.hpp"
#include "idisp/layout/types/chart.hpp"
#include "idisp/layout/types/keypad.hpp"
#include "idisp/layout/types/label.hpp"
#include "idisp/layout/types/lamp.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/layout/types/number.hpp"
#include "idisp/layout/types/picture.hpp"
#include "idisp/layout/types/rectangle.hpp"
#include "idisp/layout/types/slider.hpp"
#include "idisp/layout/types/toggle.hpp"

#include <variant>

namespace idisp::layout {

struct Details {
    /// The table. The manual page lists the types in this order.
    std::variant<Rectangle, Button, Label, Picture, Screenbutton, Slider, LiveLabel, Number, Bar, Lamp, Toggle, Chart,
                 Keypad>
        own;
};

namespace {

template <typename Type>
ItemType row_for() {
    ItemType row = Type::type();
    row.read = [](KeyReader* keys) {
        return std::make_shared<const Details>(Details{keys != nullptr ? Type::read(*keys) : Type()});
    };
    return row;
}

template <typename... Types>
std::vector<ItemType> rows_for(const std::variant<Types...>& /*any*/) {
    return {row_for<Types>()...};
}

} // namespace

const std::vector<ItemType>& item_types() {
    static const std::vector<ItemType> rows = rows_for(Details().own);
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

void Item::place(ScreenBuilder& screen) const {
    std::visit([&](const auto& own) { own.place(*this, screen); }, details->own);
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
    result.form = key.empty() ? "a " + type->name : "a key";
    result.takes_touches = is_touchable(type->sent_as);
    std::visit([&](const auto& own) { own.describe(*this, firmware, result); }, details->own);
    for (const Feed& feed : feeds)
        if (feed.scale != panel::Scale())
            result.form += format_text(", times {} plus {}", feed.scale.factor, feed.scale.offset);
    return result;
}

std::vector<Item> Item::own_buttons() const {
    const auto buttons_of = [&](const auto& own) {
        if constexpr (requires { own.buttons(*this); })
            return own.buttons(*this);
        else
            return std::vector<OwnButton>();
    };
    std::vector<Item> items;
    if (broken || data)
        return items;
    for (const OwnButton& own : std::visit(buttons_of, details->own)) {
        Item& item = items.emplace_back();
        item.type = find_item_type("button");
        item.at = at;
        item.written_at = written_at;
        item.key = own.key;
        item.name = own.name;
        item.origin = own.box.origin();
        item.width = own.box.width;
        item.height = own.box.height;
        item.details = std::make_shared<const Details>(Details{own.button});
    }
    return items;
}

std::vector<ImageSource> Item::images() const {
    return std::visit([](const auto& own) { return own.images(); }, details->own);
}

std::string Item::gist() const {
    return std::visit([](const auto& own) { return own.gist(); }, details->own);
}

} // namespace idisp::layout
