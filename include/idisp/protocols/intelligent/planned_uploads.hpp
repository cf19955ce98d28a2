#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"
#include "idisp/protocols/intelligent/plan.hpp"

namespace idisp::intelligent {

/// Sends the plan's bitmaps, and then their index. If it is interrupted, it still indexes those that are whole.
void upload_planned(Flasher& flasher, const Content& content, const Plan& plan);
/// Throws unless the store has all of the content's bitmaps, and an index of them.
void compare_planned(const BitmapReport& store, const Content& content, const Plan& plan);

} // namespace idisp::intelligent
