#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/protocols/common/name.hpp"

namespace idisp::protocols {

/// Reads one member of "targets". No value after reporting what is wrong with it.
std::optional<Name> read_name(Source& source, const JsonMember& target, const Dialect& dialect);

} // namespace idisp::protocols
