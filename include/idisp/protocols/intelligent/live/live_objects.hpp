#pragma once

#include "idisp/layout/targets.hpp"
#include "idisp/live/family.hpp"

/// What the Intelligent Display cannot do by itself: take values out of a feed, and work toggles, keypads and charts.
namespace idisp::intelligent {

/// See `live::Family::interpret`. A value of a source that cannot be had or shown is only warned of.
std::vector<live::SetText> interpret_line(const layout::Targets& targets, const live::SetText& line,
                                          live::Memory& memory, Time now, const live::TextWarning& warn);

live::Reaction react_to_touch(const layout::Targets& targets, const live::Event& event, live::Memory& memory);

} // namespace idisp::intelligent
