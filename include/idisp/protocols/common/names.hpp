#pragma once

#include "idisp/base/source.hpp"
#include "idisp/panel/family.hpp"

#include <map>

namespace idisp::protocols {

enum class PlaceKind : std::uint8_t { value, text, key };

/// A place on a display whose screens were made with its maker's tool.
struct NamedPlace {
    PlaceKind kind = PlaceKind::value;
    std::string place; ///< As `send` takes it.
};

using PlaceNames = std::map<std::string, NamedPlace, std::less<>>;

/// What differs between protocols in how places are spelt.
struct PlaceSpelling {
    /// The same number for every spelling of a place. Throws if it is none.
    std::uint32_t (*number)(const NamedPlace&) = nullptr;
    /// The place that an event comes from, given the page that is shown.
    std::optional<std::uint32_t> (*source)(const panel::Event&, int page) = nullptr;
};

/// The protocol of a file of names. No value if the text is anything else.
std::optional<std::string> protocol_named_in(Source source);

/// Reads a file of names, which must be for this protocol. Throws one error with all of its problems.
PlaceNames read_names(Source& source, std::string_view protocol, const PlaceSpelling& spelling);

/// No value if the target is a place as the display knows it. Throws if it is an unknown name, or a key.
std::optional<NamedPlace> place_called(const PlaceNames& names, const std::string& target);

/// A family with names, whose text lines also set numbers, the page and the brightness.
std::unique_ptr<panel::Family> with_names(std::unique_ptr<panel::Commands> commands, PlaceSpelling spelling,
                                          PlaceNames names);

/// The line of text that such a family takes for the request, if there is one.
std::optional<panel::SetText> as_text_line(const panel::Request& request);

} // namespace idisp::protocols
