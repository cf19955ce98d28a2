#pragma once

#include "idisp/layout/model.hpp"

namespace idisp::layout {

/// Gives an id to each item that has none. That of a named item follows from its name, its type and its form, and the
/// others are numbered from 0. Reports a name or an id that stands twice on one screen.
void assign_ids(Layout& layout, Source& source);

} // namespace idisp::layout
