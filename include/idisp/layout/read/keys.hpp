#pragma once

#include "idisp/base/key.hpp"

namespace idisp::layout {

/// The keys that every object has. With `data`, it has no others.
const Keys& common_keys();
/// The common keys, and those of every type. Of several with one name, only the first.
const Keys& all_keys();

/// In the order of the enumerators of `Align`.
const Words& align_names();
const Words& valign_names();
/// In the order of the enumerators of `Anchor`.
const Words& anchor_names();

/// The further keys of an object that stands directly in a grid.
const Keys& span_keys();
/// The types of items, in their order, and then those that only place other objects.
Words object_type_names();

/// Those of a grid or a part that no other type has, without "objects".
const Keys& container_keys();
/// Without "objects".
const Keys& screen_keys();
/// Those of the whole layout that have one plain value.
Keys layout_keys();

const Words& layout_key_names();
const Words& screen_key_names();
const Words& bitmap_key_names();
const Words& part_key_names();
const Words& grid_key_names();
const Words& card_key_names();

/// The JSON Schemas of a layout and of a file of names.
std::string schema_text();
std::string names_schema_text(const Words& protocols);

} // namespace idisp::layout
