#pragma once

#include "idisp/base/source.hpp"
#include "idisp/protocols/common/name.hpp"

#include <array>

/// Reading a file of names.
namespace idisp::protocols {

/// The keys of the file itself, and those of each kind of target. The first of a target's keys is its kind's own.
const Keys& names_file_keys();
const Keys& keys_of(PlaceKind kind);
constexpr std::array<PlaceKind, 4> place_kinds{PlaceKind::value, PlaceKind::text, PlaceKind::key, PlaceKind::graph};

/// The "protocol", "baud" and "codepage" of a file of names, as options would give them, where they are valid. No value
/// if the text is anything else.
std::optional<std::map<std::string, std::string>> options_named_in(Source source);

/// The file must be for this protocol. Throws one error with all of its problems.
PlaceNames read_names(Source& source, std::string_view protocol, const Dialect& dialect);

/// A file of names to start from.
std::string starter_names(std::string_view protocol, const Dialect& dialect);

} // namespace idisp::protocols
