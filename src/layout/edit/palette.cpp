#include "idisp/layout/edit/palette.hpp"

#include "idisp/layout/item.hpp"

namespace idisp::layout {
namespace {

Keys keys_called(const Words& names) {
    const Keys known = container_keys() + common_keys() + find_item_type("rectangle")->keys;
    Keys keys;
    for (const std::string& name : names) {
        const auto found = std::find_if(known.begin(), known.end(), [&](const Key& key) { return key.name == name; });
        if (found != known.end())
            keys.push_back(*found);
    }
    return keys;
}

Keys keys_of_object(const std::string& type) {
    if (const ItemType* item = find_item_type(type))
        return common_keys() + item->keys;
    if (type == "part")
        return keys_called(part_key_names);
    return keys_called(type == "grid" ? grid_key_names : card_key_names);
}

} // namespace

const std::vector<PaletteEntry>& palette() {
    const auto keys = [](std::initializer_list<JsonMember> members) { return Json::object(members); };
    static const std::vector<PaletteEntry> entries{
        {.type = "label", .size = {36, 18}, .keys = keys({{"text", "Text"}})},
        {.type = "number", .size = {130, 64}, .has_name = true, .keys = keys({{"format", "%.1f"}, {"sample", 21.5}})},
        {.type = "interactivelabel",
         .size = {72, 16},
         .has_name = true,
         .keys = keys({{"chars", 6}, {"scale", 2}, {"sample", "Ready"}})},
        {.type = "button", .size = {104, 44}, .has_name = true, .has_size = true, .keys = keys({{"text", "Button"}})},
        {.type = "screenbutton", .size = {104, 44}, .has_size = true, .keys = keys({{"text", "Next"}})},
        {.type = "toggle", .size = {76, 44}, .has_name = true, .keys = keys({{"sample", "on"}})},
        {.type = "slider", .size = {233, 42}, .has_name = true, .keys = keys({})},
        {.type = "lamp", .size = {44, 44}, .has_name = true, .keys = keys({{"sample", "on"}})},
        {.type = "bar", .size = {160, 16}, .has_name = true, .has_size = true, .keys = keys({{"sample", 60}})},
        {.type = "chart",
         .size = {160, 64},
         .has_name = true,
         .has_size = true,
         .keys = keys({{"sample", "20;40;30;60;80;70"}})},
        {.type = "keypad", .size = {210, 230}, .has_name = true, .has_size = true, .keys = keys({})},
        {.type = "picture", .size = {64, 64}, .keys = keys({{"resize", "64x"}})},
        {.type = "rectangle", .size = {96, 64}, .has_size = true, .keys = keys({{"color", "gray"}})},
        {.type = "card", .size = {160, 104}, .has_size = true, .keys = keys({{"objects", Json::array()}})},
        {.type = "grid",
         .size = {224, 104},
         .has_size = true,
         .keys = keys({{"columns", 2}, {"objects", Json::Array(2)}})},
    };
    return entries;
}

Words editable_types() {
    Words types = object_type_names();
    types.insert(types.end(), {"screen", "layout"});
    return types;
}

Keys editable_keys(const std::string& type) {
    if (type == "layout")
        return layout_keys();
    if (type == "screen")
        return screen_keys();
    Keys keys = keys_of_object(type) + span_keys();
    std::erase_if(keys, [](const Key& key) { return key.name == "type"; });
    return keys;
}

} // namespace idisp::layout
