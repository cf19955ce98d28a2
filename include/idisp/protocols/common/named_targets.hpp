#pragma once

#include "idisp/protocols/common/name.hpp"

namespace idisp::protocols {

/// A target is one of the names, a place as the display knows it, "page" or "brightness".
std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, PlaceNames names);

/// The request as a line that needs no names, such as "#0x080000 5". No value if no line can ask for it.
std::optional<panel::Value> line_for(const Request& request);
/// The other way round. Throws if the text is not what its target takes.
Request request_in(const panel::Value& line);

} // namespace idisp::protocols
