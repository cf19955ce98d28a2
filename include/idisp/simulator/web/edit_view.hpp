#pragma once

#include "idisp/layout/edit/layout_file.hpp"

/// What the page's Edit mode is told. edit_tree.js describes the same shapes.
namespace idisp::web {

/// The current version: its outline with each object's box, keys and warnings, and the names that keys can take.
Json describe_layout(const layout::LayoutFile& file);
/// The palette, and the keys of each type. They never change.
Json describe_types();

} // namespace idisp::web
