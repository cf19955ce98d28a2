#pragma once

#include "idisp/base/key.hpp"

namespace idisp::layout {

/// The keys that every object has. With `data`, it has no others.
const Keys& common_keys();
/// The common keys, and those of every type. Of several with one name, only the first.
const Keys& all_keys();

/// In the order of the enumerators of `Align`.
inline const Words align_names{"left", "center", "right"};
inline const Words valign_names{"top", "middle", "bottom"};
/// In the order of the enumerators of `Anchor`.
inline const Words anchor_names{"top-left", "top",         "top-right", "left",        "center",
                                "right",    "bottom-left", "bottom",    "bottom-right"};

/// The further keys of an object that stands directly in a grid.
const Keys& span_keys();
/// The types of items, in their order, and then those that only place other objects.
Words object_type_names();

/// Those of a grid or a part that no other type has, without "objects".
const Keys& container_keys();
/// Without "objects".
const Keys& screen_keys();
/// Those of the whole layout that are no tables or lists.
Keys layout_keys();

inline const Words layout_key_names{"$schema", "firmware", "theme", "accent",  "mqtt",
                                    "colors",  "styles",   "parts", "screens", "bitmaps"};
inline const Words screen_key_names{"name", "background", "objects"};
inline const Words bitmap_key_names{"width", "height", "pixels"};
inline const Words part_key_names{"type", "part", "with", "x", "y", "anchor", "width", "height", "style"};
inline const Words grid_key_names{"type", "x", "y", "anchor", "width", "height", "columns", "gap", "style", "objects"};
inline const Words card_key_names{"type",  "x",      "y",      "anchor",       "width", "height",
                                  "color", "radius", "border", "border_color", "style", "objects"};

/// The JSON Schemas of a layout and of a file of names.
std::string schema_text();
std::string names_schema_text(const Words& protocols);

} // namespace idisp::layout
