#pragma once

#include "idisp/base/json.hpp"
#include "idisp/layout/theme.hpp"

namespace idisp::layout {

struct Outline;

struct Expanded {
    Json layout;
    Theme theme;
};

/// Returns the layout without `colors`, `styles`, `parts` and grids, as if everything had been written out. The stages
/// after this one know nothing of them. Problems go to `source`; a circle or too many objects also throws.
Expanded expand(Source& source, Json layout, Outline* outline = nullptr);

} // namespace idisp::layout
