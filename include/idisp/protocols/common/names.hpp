#pragma once

#include "idisp/base/source.hpp"
#include "idisp/protocols/common/dialect.hpp"

#include <map>

namespace idisp::protocols {

using PlaceNames = std::map<std::string, NamedPlace, std::less<>>;

/// The protocol of a file of names. No value if the text is anything else.
std::optional<std::string> protocol_named_in(Source source);

/// Reads a file of names, which must be for this protocol. Throws one error with all of its problems.
PlaceNames read_names(Source& source, std::string_view protocol, const Dialect& dialect);

/// No value if the target is a place as the display knows it. Throws if it is an unknown name, or a key.
std::optional<NamedPlace> place_called(const PlaceNames& names, const std::string& target);

} // namespace idisp::protocols
