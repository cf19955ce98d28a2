#include "idisp/protocols/intelligent/index.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/image/encode.hpp"

#include <xxhash.h>

#include <set>

namespace idisp::intelligent {
namespace {

constexpr std::string_view magic = "IDX";
constexpr std::size_t header_size = 8;
constexpr std::size_t number_size = 2;
constexpr std::size_t seal_size = 8;

constexpr std::uint8_t version = 2;
constexpr std::size_t hash_size = 6;
constexpr std::size_t hash_size_in_version_1 = 8;

void append_picture(Bytes& bytes, Size size, std::span<const Rgb565> pixels) {
    append_number(bytes, static_cast<std::uint64_t>(size.width), 2, ByteOrder::big);
    append_number(bytes, static_cast<std::uint64_t>(size.height), 2, ByteOrder::big);
    append(bytes, encode_raw(pixels));
}

std::span<const Rgb565> first_pixels(const Bitmap& bitmap) {
    return bitmap.pixels().first(std::min<std::size_t>(reported_pixels, bitmap.pixels().size()));
}

std::uint64_t hash(ByteView bytes) {
    return XXH64(bytes.data(), bytes.size(), 0);
}

using Entries = std::vector<std::pair<BitmapNumber, ContentHash>>;

/// The entries of a valid index, and otherwise none.
///
/// The seal is a hash of the index and of what a report shows of each bitmap that it lists. An upload that is cut off
/// can uncover an index from before the last deletion. Its seal is then wrong, unless all those bitmaps look the same
/// again.
Entries read_index(const StoredBitmap& stored, const BitmapReport& report) {
    const Bytes bytes = encode_raw(stored.first_pixels);
    if (!looks_like_index(stored) || !stored.has_header)
        return {};
    const std::size_t count = read_u16(bytes, 6, ByteOrder::big);
    const std::uint8_t its_version = bytes[magic.size()];
    const std::size_t entry_size = number_size + (its_version == 1 ? hash_size_in_version_1 : hash_size);
    const std::size_t entries_end = header_size + count * entry_size;
    const auto own_number = static_cast<BitmapNumber>(read_u16(bytes, 4, ByteOrder::big));
    const bool is_whole =
        bytes.size() == entries_end + seal_size && std::ssize(stored.first_pixels) == stored.size.area();
    if (its_version < 1 || its_version > version || own_number != stored.number || !is_whole)
        return {};
    Entries entries;
    Bytes sealed(bytes.begin(), bytes.end() - seal_size);
    for (std::size_t at = header_size; at < entries_end; at += entry_size) {
        const auto number = static_cast<BitmapNumber>(read_u16(bytes, at, ByteOrder::big));
        const auto content =
            static_cast<ContentHash>(read_number(bytes, at + number_size, entry_size - number_size, ByteOrder::big));
        if (number >= stored.number)
            return {};
        const StoredBitmap& listed = report.bitmaps.at(static_cast<std::size_t>(number));
        if (content != ContentHash::revoked)
            append_picture(sealed, listed.size, listed.first_pixels);
        entries.emplace_back(number, content);
    }
    const std::uint64_t seal = read_number(bytes, bytes.size() - seal_size, seal_size, ByteOrder::big);
    if (hash(sealed) != seal)
        return {};
    return entries;
}

} // namespace

ContentHash content_hash(const Bitmap& bitmap) {
    Bytes bytes;
    append_picture(bytes, bitmap.size(), bitmap.pixels());
    return static_cast<ContentHash>(std::max<std::uint64_t>(1, hash(bytes)));
}

bool vouches_for(ContentHash listed, ContentHash whole) {
    constexpr std::uint64_t low_six_bytes = 0xFFFF'FFFF'FFFF;
    return listed == whole || static_cast<std::uint64_t>(listed) == (static_cast<std::uint64_t>(whole) & low_six_bytes);
}

Size index_size(std::size_t entries) {
    return {static_cast<int>((header_size + entries * (number_size + hash_size) + seal_size) / 2), 1};
}

Bitmap encode_index(BitmapNumber own_number, std::span<const IndexEntry> entries) {
    Bytes bytes = to_bytes(magic);
    bytes.push_back(version);
    append_number(bytes, static_cast<std::uint64_t>(own_number), 2, ByteOrder::big);
    append_number(bytes, entries.size(), 2, ByteOrder::big);
    for (const IndexEntry& entry : entries) {
        const ContentHash content = entry.bitmap != nullptr ? content_hash(*entry.bitmap) : ContentHash::revoked;
        append_number(bytes, static_cast<std::uint64_t>(entry.number), number_size, ByteOrder::big);
        append_number(bytes, static_cast<std::uint64_t>(content), hash_size, ByteOrder::big);
    }
    Bytes sealed = bytes;
    for (const IndexEntry& entry : entries)
        if (entry.bitmap != nullptr)
            append_picture(sealed, entry.bitmap->size(), first_pixels(*entry.bitmap));
    append_number(bytes, hash(sealed), seal_size, ByteOrder::big);
    return {index_size(entries.size()), decode_raw(bytes)};
}

bool looks_like_index(const StoredBitmap& stored) {
    const Bytes bytes = encode_raw(stored.first_pixels);
    return stored.size.height == 1 && bytes.size() >= header_size + seal_size && as_text(bytes).starts_with(magic);
}

bool matches(const StoredBitmap& stored, const Bitmap& bitmap) {
    const auto wanted = first_pixels(bitmap);
    return stored.has_header && stored.size == bitmap.size() &&
           std::equal(wanted.begin(), wanted.end(), stored.first_pixels.begin(), stored.first_pixels.end());
}

std::map<BitmapNumber, ContentHash> read_indexes(const BitmapReport& report, const std::vector<BitmapNumber>& cut) {
    std::set<BitmapNumber> revoked(cut.begin(), cut.end());
    std::map<BitmapNumber, ContentHash> known;
    // Newest first, as a later index overrules an earlier one, and may revoke it.
    for (auto stored = report.bitmaps.rbegin(); stored != report.bitmaps.rend(); ++stored) {
        if (revoked.contains(stored->number))
            continue;
        for (const auto& [number, content] : read_index(*stored, report)) {
            if (content == ContentHash::revoked)
                revoked.insert(number);
            else if (!revoked.contains(number))
                known.emplace(number, content);
        }
    }
    return known;
}

} // namespace idisp::intelligent
