#pragma once

#include "idisp/base/key.hpp"
#include "idisp/panel/number.hpp"

namespace idisp {
class Fields;
}

namespace idisp::panel {

/// A member that a source's JSON must have.
struct Condition {
    std::string path;
    std::string text;
};

/// Where a target's values come from, and how they are treated. Layouts and files of names have the same keys for it.
struct Feed {
    std::string source = {};
    std::string field = {};
    std::vector<Condition> where = {};
    Scale scale = {};
    Duration stale{}; ///< After this long without a value, the target shows none. Never, if it is zero.

    /// Its source, field and conditions, as in `meters.power[id=2]`. Empty without a source.
    [[nodiscard]] std::string origin() const;
};

/// "source", "field", "where" and "stale".
Keys feed_keys();
/// "factor" and "offset".
Keys scale_keys();
/// Reads all of those, and reports what is wrong with them.
Feed read_feed(const Fields& fields);

} // namespace idisp::panel
