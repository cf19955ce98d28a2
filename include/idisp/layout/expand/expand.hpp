#pragma once

#include "idisp/base/json.hpp"

namespace idisp::layout {

/// Returns the layout without `colors`, `styles`, `parts` and grids, as if everything had been written out. The stages
/// after this one know nothing of them. Problems go to `source`; a circle or too many objects also throws.
Json expand(Source& source, Json layout);

} // namespace idisp::layout
