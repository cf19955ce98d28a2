#pragma once

#include "idisp/layout/model.hpp"

namespace idisp::layout {

/// Gives an id to each item that has none. A name may stand on several screens, and has one id for each form that it
/// has there. Reports a name or an id that stands twice on one screen.
void assign_ids(Layout& layout, Source& source);

} // namespace idisp::layout
