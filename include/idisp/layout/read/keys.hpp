#pragma once

#include "idisp/layout/item_type.hpp"

namespace idisp::layout {

enum class ValueKind : std::uint8_t { integer, number, text, texts, color, size, choice, hex, target, weight };

/// In the order of the enumerators of `Align` and `Overflow`.
const Words& align_names();
const Words& valign_names();
const Words& overflow_names();

/// One key of an object. The reader, the JSON Schema and the manual page all follow this table.
struct Key {
    std::string_view name;
    std::vector<ItemType> types; ///< Empty for the keys that every object has.
    ValueKind kind = ValueKind::integer;
    std::string_view help;
    int min = 0;
    int max = 0;
    Words choices = {};

    [[nodiscard]] bool belongs_to(ItemType type) const;
};

const std::vector<Key>& object_keys();

/// Null if the type has no such key.
const Key* find_key(ItemType type, std::string_view name);

/// With `data`, an object has only the common keys.
const Words& key_names(ItemType type);
const Words& common_key_names();

/// Beside `type`, `x` and `y`, for an object without `data`.
Words required_keys(ItemType type);

const Words& layout_key_names();
const Words& screen_key_names();
const Words& bitmap_key_names();
const Words& part_key_names();
const Words& grid_key_names();

/// The JSON Schema of a layout.
std::string schema_text();

} // namespace idisp::layout
