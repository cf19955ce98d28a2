#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/key.hpp"

/// What an editor offers: the objects that can be added, and the keys of each.
namespace idisp::layout {

struct PaletteEntry {
    std::string type;
    Size size;             ///< Roughly, for finding a free place.
    bool has_name = false; ///< Scripts need one to use it.
    bool has_size = false; ///< It is written with that size, unless a cell gives it one.
    Json keys;             ///< What a new one starts with, so that there is something to see, with a theme or without.
};

const std::vector<PaletteEntry>& palette();

/// The types of an outline's nodes that have keys.
Words editable_types();
/// All that such a node may be given, but its type and its objects.
Keys editable_keys(const std::string& type);

} // namespace idisp::layout
