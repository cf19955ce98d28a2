#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/panel/family.hpp"

/// What the Intelligent Display cannot do by itself: take values out of a feed, and work toggles, keypads and charts.
namespace idisp::intelligent {

/// See `panel::Family::interpret`. A value of a source that cannot be had or shown is only warned of.
std::vector<panel::SetText> interpret_line(const layout::Targets& targets, const panel::SetText& line,
                                           panel::Memory& memory, Time now, const panel::TextWarning& warn);

panel::Reaction react_to_touch(const layout::Targets& targets, const panel::Event& event, panel::Memory& memory);

} // namespace idisp::intelligent
