#pragma once

#include "idisp/base/json.hpp"
#include "idisp/base/types.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::layout {

/// A rule for make and ninja that says that `output` depends on `inputs`. As with `gcc -MP`, each input but the first
/// also gets an empty rule, so that make goes on when that file is renamed. Throws for a name that cannot be written.
std::string dependency_rule(const std::string& output, const Words& inputs);

/// False for a name that make and ninja 1.12 take, but that older versions of ninja read as two.
bool old_ninja_can_read(std::string_view name);

/// An object in a layout's keys. It has `data` if `raw` is set, or if the usual keys cannot describe its bytes.
Json describe_object(const intelligent::Object& object, const intelligent::Firmware& firmware, bool raw = false);

} // namespace idisp::layout
