#include "idisp/layout/item_type.hpp"

namespace idisp::layout {
namespace {

struct Traits {
    std::string_view name;
    ObjectType sent_as{};
};

/// The name is empty past the last type.
Traits traits_of(ItemType type) {
    switch (type) {
    case ItemType::rectangle:
        return {"rectangle", ObjectType::rectangle};
    case ItemType::button:
        return {"button", ObjectType::button};
    case ItemType::label:
        return {"label", ObjectType::label};
    case ItemType::picture:
        return {"picture", ObjectType::picture};
    case ItemType::screenbutton:
        return {"screenbutton", ObjectType::screenbutton};
    case ItemType::slider:
        return {"slider", ObjectType::slider};
    case ItemType::interactivelabel:
        return {"interactivelabel", ObjectType::interactivelabel};
    case ItemType::bar:
        return {"bar", ObjectType::interactivelabel};
    }
    return {};
}

} // namespace

const std::vector<ItemType>& item_types() {
    static const std::vector<ItemType> all = [] {
        std::vector<ItemType> types;
        while (!traits_of(static_cast<ItemType>(types.size())).name.empty())
            types.push_back(static_cast<ItemType>(types.size()));
        return types;
    }();
    return all;
}

Words item_type_names() {
    Words names;
    for (const ItemType type : item_types())
        names.push_back(name_of(type));
    return names;
}

std::optional<ItemType> find_item_type(std::string_view name) {
    for (const ItemType type : item_types())
        if (traits_of(type).name == name)
            return type;
    return std::nullopt;
}

std::string name_of(ItemType type) {
    return std::string(traits_of(type).name);
}

ObjectType sent_as(ItemType type) {
    return traits_of(type).sent_as;
}

} // namespace idisp::layout
