#pragma once

#include "idisp/protocols/common/name.hpp"

namespace idisp::protocols {

/// In front of a place that has no name, this says that it takes a number and not a text.
constexpr std::string_view number_mark = "#";

/// A target is one of the names, a place as the display knows it, "page" or "brightness".
std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, NamesFile file);

/// For a target that is no name. Throws if the text is not what it takes.
Request request_without_names(const panel::Value& value);

} // namespace idisp::protocols
