#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/base/source.hpp"
#include "idisp/protocols/common/name.hpp"

#include <array>

/// Reading a file of names.
namespace idisp::protocols {

/// The keys at the top of the file, other than "targets", "$schema" and the settings.
Keys names_file_keys(const Words& protocols = {});
inline const Words setting_names{"page", "brightness"};
bool is_setting(const std::string& name);
/// A display takes one of these only if its dialect says so.
inline const Words keys_of_some_displays{"pages", "crc", "id", "chars", "bits"};
/// Reports each of them that this display does not take.
void refuse_foreign_keys(const Fields& fields, const Dialect& dialect);
/// The keys within one of the settings.
Keys keys_of_setting(std::string_view setting);
/// The keys of one kind of target. The first gives the place, and has the kind's name, such as "value".
const Keys& keys_of(PlaceKind kind);
constexpr std::array<PlaceKind, 4> place_kinds{PlaceKind::value, PlaceKind::text, PlaceKind::key, PlaceKind::graph};

/// The "protocol", "baud", "codepage", "byte_order" and "crc" of a file of names, spelt as on the command line. Of the
/// last four, a wrong one is left out. No value if the source is not a file of names.
std::optional<std::map<std::string, std::string>> options_named_in(Source source);

/// The file must be for this protocol. Throws one error with all of its problems.
NamesFile read_names(Source& source, std::string_view protocol, const Dialect& dialect);

/// A file of names to start from.
std::string starter_names(std::string_view protocol, const Dialect& dialect);

/// Reads one member of "targets". No value after reporting what is wrong with it.
std::optional<Name> read_name(Source& source, const JsonMember& target, const Words& pages, const Dialect& dialect);

} // namespace idisp::protocols
