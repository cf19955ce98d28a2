#pragma once

#include "idisp/panel/feed.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/publish.hpp"
#include "idisp/panel/step.hpp"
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
    panel::Limits limits = {};   ///< For a value.
    std::optional<int> bit = {}; ///< For a value that is only one bit of its variable. Its `number` is for 0 and 1.
    std::string adjusts = {};    ///< For a key: the name of a value.
    double by = 0;
    bool scrolls = false; ///< For a graph: see `Dialect::Traits::graphs_scroll`.

    /// Of a variable's raw number, the part that this name stands for.
    [[nodiscard]] std::int64_t own_part(std::int64_t raw) const { return bit ? raw >> *bit & 1 : raw; }
    /// The same as a number that the display shows. No value for NaN.
    [[nodiscard]] std::optional<double> as_shown(std::int64_t raw) const;
    /// The request that shows the value. A graph's value lists all of its points. Throws if it cannot be shown.
    [[nodiscard]] Request request_for(const panel::Value& value) const;
    /// Takes an event from this place, and sets `text` and `scaled` to what a user would send for the same value.
    [[nodiscard]] panel::Event in_users_words(panel::Event event) const;
    [[nodiscard]] bool has_placeholder() const { return number.placeholder || wording.placeholder; }
    [[nodiscard]] bool can_show_no_value() const { return number.placeholder || place.kind == PlaceKind::text; }
};

using PlaceNames = std::map<std::string, Name, std::less<>>;

/// The page or the brightness.
struct Setting {
    panel::Feed feed = {};
    panel::Publish publish = {};
};

/// All of a file of names but its options, such as the baud rate.
struct NamesFile {
    PlaceNames places = {};
    Setting page = {};
    Setting brightness = {};
    panel::Identity identity = {};
    Words pages = {};

    [[nodiscard]] panel::Project project() const;
};

/// Null if the target is a place as the display knows it. Throws if it is an unknown name.
const Name* find_name(const PlaceNames& names, const std::string& target);
/// The same, but it also throws for a key.
const Name* find_variable(const PlaceNames& names, const std::string& target);

} // namespace idisp::protocols
