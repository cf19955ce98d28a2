#pragma once

#include "idisp/protocols/intelligent/content.hpp"
#include "idisp/protocols/intelligent/index.hpp"

namespace idisp::intelligent {

/// What a deploy has to append to a store, and the config that then goes with it.
struct Plan {
    BitmapNumber first_number{};
    Uploads uploads;
    /// Uploads that were cut off, and whose sectors still show an old index. The new index says not to believe them.
    std::vector<BitmapNumber> revocations;
    std::vector<BitmapNumber> numbers; ///< For each slot.
    std::size_t reused = 0;
    Config config;
    bool deletes_first = false;     ///< All bitmaps are deleted before the uploads.
    bool first_upload_done = false; ///< It was sent as the trial that shows whether the store is formatted.
    bool knows_store = true;        ///< If false, the store could not be asked, and is taken to be empty.

    /// The uploads that are not fillers.
    [[nodiscard]] std::size_t new_bitmaps() const;
    [[nodiscard]] std::size_t indexes() const;
};

/// Throws a `StoreRefusal` with this hint, unless the store has room for all of them.
void check_room(const BitmapReport& store, const std::vector<Size>& bitmaps, const std::string& hint);

/// Throws a `StoreRefusal` if the store lacks the room, or a number that the firmware insists on is taken.
Plan plan_deploy(const Content& content, const BitmapReport& store, const std::vector<BitmapNumber>& cut);

} // namespace idisp::intelligent
