#pragma once

#include "idisp/base/json.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/protocols/common/name.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/protocols/table.hpp"

/// What the page shows of a display beside its picture. A layout, where there is one, gives the names.
namespace idisp::web {

/// The current screen's name, or its number.
std::string screen_name(const sim::DisplayDouble& display, const layout::SymbolTable& symbols);
/// Its objects from the bottom up, each with `type`, `id`, `name`, `box` and `touchable`.
Json describe_objects(const sim::DisplayDouble& display, const layout::SymbolTable& symbols);
/// Its live labels, rows and bars, each with `target`, `text` and `choices`. One that takes a range also has `range`.
Json describe_labels(const sim::DisplayDouble& display, const layout::SymbolTable& symbols);
/// A display's names, and then its page and its other variables, each with `name` and `value`. A name also has `kind`
/// and `place`, and a graph has `points`.
Json describe_variables(const protocols::ProtocolInfo& protocol, const Json& state, const protocols::PlaceNames& names);
Json describe_problems(const std::vector<Diagnostic>& diagnostics);

} // namespace idisp::web
