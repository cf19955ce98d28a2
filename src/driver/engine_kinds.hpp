#pragma once

/// The enums of the two engines, which use the same names.
namespace idisp::driver::framed_engine {
#include "c/framed/kinds.h"
} // namespace idisp::driver::framed_engine

namespace idisp::driver::layout_engine {
#include "c/intelligent/kinds.h"
} // namespace idisp::driver::layout_engine
