#pragma once

#include "idisp/panel/feed.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/publish.hpp"
#include "idisp/panel/widget.hpp"
#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/common/number_coding.hpp"

namespace idisp::protocols {

/// All that a file of names says of one name.
struct Name {
    Location place;
    panel::Feed feed = {};
    panel::Publish publish = {};
    NumberCoding number = {};    ///< For a value and a graph.
    panel::Wording wording = {}; ///< For a text.
    panel::Series series = {};   ///< For a graph.

    /// The request that shows the value. A graph's value lists all of its points. Throws if it cannot be shown.
    [[nodiscard]] Request request_for(const panel::Value& value) const;
    /// Takes an event from this place, and sets `text` and `scaled` to what a user would send for the same value.
    [[nodiscard]] panel::Event in_users_words(panel::Event event) const;
    [[nodiscard]] bool has_placeholder() const { return number.placeholder || wording.placeholder; }
    [[nodiscard]] bool can_show_no_value() const { return number.placeholder || place.kind == PlaceKind::text; }
};

using PlaceNames = std::map<std::string, Name, std::less<>>;

/// All of a file of names but its options, such as the baud rate.
struct NamesFile {
    PlaceNames places = {};
    panel::Identity identity = {};
};

/// Null if the target is a place as the display knows it. Throws if it is an unknown name.
const Name* find_name(const PlaceNames& names, const std::string& target);
/// The same, but it also throws for a key.
const Name* find_variable(const PlaceNames& names, const std::string& target);

} // namespace idisp::protocols
