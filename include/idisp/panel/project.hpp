#pragma once

#include "idisp/base/types.hpp"

#include <algorithm>
#include <map>

/// What a file of names says of a display's project, which is made with the vendor's editor.
namespace idisp::panel {

enum class PlaceKind : std::uint8_t { value, text, key, graph };

/// Addresses in a display's memory, from the first to the last.
struct Extent {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
};

/// A variable, a key or a graph.
struct Location {
    PlaceKind kind = PlaceKind::value;
    std::string spelling;                 ///< As `send` takes it. It is the same however the user has written it.
    std::uint32_t address = 0;            ///< What a generated driver knows it by.
    std::string wire_name = {};           ///< What the display calls it, if its commands are words.
    int bits = 32;                        ///< Of a value, or of a graph's point.
    std::optional<std::size_t> room = {}; ///< The bytes of a text, where the project decides that.
    std::optional<Extent> extent = {};    ///< What no other place may take.
    std::optional<int> page = {};         ///< No value if it belongs to no page, or that is not known.
    std::optional<int> id = {};           ///< On its page. The display reports only that when the user changes it.
    bool is_on_any_page = false;          ///< It stands for whatever has its name on the page that is shown.
};

/// No value if none of the pages has this name.
inline std::optional<int> find_page(const Words& pages, std::string_view name) {
    const auto found = std::find(pages.begin(), pages.end(), name);
    return found != pages.end() ? std::optional(static_cast<int>(found - pages.begin())) : std::nullopt;
}

struct Project {
    Words pages = {};                            ///< Their names, in the order of their numbers.
    std::map<std::string, Location> places = {}; ///< By their names.
};

} // namespace idisp::panel
