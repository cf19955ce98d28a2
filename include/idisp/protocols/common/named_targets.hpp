#pragma once

#include "idisp/protocols/common/name.hpp"

namespace idisp::protocols {

/// The places of a display, by their names or as it knows them itself. Lines also set the page and the brightness.
std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, PlaceNames names);

/// The line that stands for the request without any names, if there is one.
std::optional<panel::Value> line_for(const Request& request);
/// The other way round. Throws if the text is not what its target takes.
Request request_in(const panel::Value& line);

} // namespace idisp::protocols
