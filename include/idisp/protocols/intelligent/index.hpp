#pragma once

#include "idisp/protocols/intelligent/reports.hpp"

#include <map>

/// The record of what the store holds, kept in the store as bitmaps small enough to be reported whole. An index is a
/// bitmap one pixel high, whose pixels are these bytes, high byte first:
///
///     4        "IDX", and the version, 2. Version 1 is read too, and any other is ignored.
///     2        Its own bitmap number.
///     2        The number of entries, at most 30.
///     8 each   A bitmap's number, and the low 6 bytes of the XXH64 of its width, height and pixels. Version 1 has all
///              8 bytes of that hash. A hash of 0 says that this bitmap was cut off and must not be used.
///     8        The XXH64 of all the above, followed by the width, height and first 128 pixels of each listed bitmap.
///
/// The last field covers what the display reports about the listed bitmaps. An index that is left over from other
/// bitmaps therefore does not match, and is ignored.
namespace idisp::intelligent {

/// XXH64 of a bitmap's size and pixels. Never `revoked`.
enum class ContentHash : std::uint64_t { revoked = 0 };

ContentHash content_hash(const Bitmap& bitmap);

/// Whether a hash from an index, which may have only its low bytes, is that of this content.
bool vouches_for(ContentHash listed, ContentHash whole);

constexpr std::size_t entries_per_index = 30;

struct IndexEntry {
    BitmapNumber number{};

    /// Null revokes the number: its upload was cut off, so what its sector shows must not be believed.
    const Bitmap* bitmap = nullptr;
};

/// An index of up to `entries_per_index` entries, valid only if it is stored under `own_number`.
Bitmap encode_index(BitmapNumber own_number, std::span<const IndexEntry> entries);

/// The size of an index with that many entries.
Size index_size(std::size_t entries);

/// Whether the bitmap starts like an index, of any version, valid or not.
bool looks_like_index(const StoredBitmap& stored);

/// Whether the report shows the size and first pixels that `bitmap` has.
bool matches(const StoredBitmap& stored, const Bitmap& bitmap);

/// The hash of each bitmap that a valid index vouches for. Nothing in `cut` is believed.
std::map<BitmapNumber, ContentHash> read_indexes(const BitmapReport& report, const std::vector<BitmapNumber>& cut);

} // namespace idisp::intelligent
