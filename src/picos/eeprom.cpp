#include "idisp/picos/eeprom.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::picos {
namespace {

constexpr std::uint16_t image_mark = 0x7F00;
constexpr std::uint16_t free_mark = 0xFFFF;
constexpr std::size_t chunk_size = 56;
constexpr std::size_t chunk_data = 54;
constexpr std::size_t chunks_a_page = 146;
constexpr std::size_t table_entries = 5;

// Fields of the header chunk.
constexpr std::size_t page_count_at = 2;
constexpr std::size_t page_table_at = 4;
constexpr std::size_t chunk_count_at = 14;
constexpr std::size_t size_at = 16;
constexpr std::size_t label_at = 18;

std::size_t chunks_for(Size size) {
    return divide_up(packed_size(size), chunk_data);
}

std::uint16_t word(ByteView bytes, std::size_t at) {
    return read_u16(bytes, at, ByteOrder::little);
}

void append_word(Bytes& bytes, std::size_t value) {
    append_number(bytes, value, 2, ByteOrder::little);
}

std::ptrdiff_t start_of(int page) {
    return page * static_cast<std::ptrdiff_t>(page_size);
}

} // namespace

int pages_for(Size size) {
    return static_cast<int>((chunks_for(size) + chunks_a_page) / chunks_a_page);
}

bool is_lcd_file(ByteView file) {
    return has_lcd_magic(file) && (file.size() % page_size != 0 || Eeprom(to_bytes(file), {}).images().empty());
}

Eeprom::Eeprom(Bytes dump, Area area) : dump_(std::move(dump)), first_(area.first_page) {
    const auto pages = static_cast<int>(divide_up(dump_.size(), page_size));
    if (first_ >= pages)
        throw bad_input(format_text("the first page is {}, but the dump has {}", first_,
                                    counted(static_cast<std::size_t>(pages), "page")),
                        "lower --first-page; a dump starts at address 0");
    end_ = area.pages == 0 ? pages : std::min(pages, first_ + area.pages);
    for (const StoredImage& stored : images())
        for (const int number : stored.pages)
            ++claims_[number];
    for (int number = first_; number < end_; ++number)
        note_if_free(number);
}

Eeprom Eeprom::erased(Area area) {
    return {Bytes(static_cast<std::size_t>(start_of(area.first_page + area.pages)), 0xFF), area};
}

ByteView Eeprom::page(int number) const {
    const ByteView rest = ByteView(dump_).subspan(std::min(dump_.size(), static_cast<std::size_t>(start_of(number))));
    return rest.first(std::min(page_size, rest.size()));
}

std::uint16_t Eeprom::mark(int page_number) const {
    return page(page_number).size() >= chunk_size ? word(page(page_number), 0) : 0;
}

StoredImage Eeprom::read(int first_page) const {
    const ByteView header = page(first_page).first(chunk_size);
    StoredImage stored{first_page, {first_page}, {{header[size_at], header[size_at + 1]}, {}, {}}, {}};
    std::copy(header.begin() + label_at, header.end(), stored.image.label.bytes.begin());
    const Size size = stored.image.size;
    const std::size_t count = word(header, page_count_at);
    const auto damaged = [&](std::string cause) {
        stored.damage = std::move(cause);
        stored.image.pixels.clear();
        return stored;
    };
    if (count < 1 || count > table_entries)
        return damaged(format_text("its header counts {} pages, and an image has 1 to {}", count, table_entries));
    if (word(header, page_table_at) != first_page)
        return damaged(format_text("its header says that it starts on page {}; does the dump start at address 0?",
                                   word(header, page_table_at)));
    for (std::size_t i = 1; i < count; ++i) {
        const int next = word(header, page_table_at + 2 * i);
        if (page(next).empty())
            return damaged(format_text("its page {} is beyond the end of the dump", next));
        if (mark(next) == image_mark || std::find(stored.pages.begin(), stored.pages.end(), next) != stored.pages.end())
            return damaged(format_text("its page {} is listed twice or starts an image", next));
        stored.pages.push_back(next);
    }
    if (size.area() == 0 || size.width > screen_size.width || size.height > screen_size.height)
        return damaged(format_text("its size is given as {}", to_text(size)));
    if (word(header, chunk_count_at) != chunks_for(size))
        return damaged(format_text("its header counts {} chunks, and {} needs {}", word(header, chunk_count_at),
                                   to_text(size), chunks_for(size)));
    if (std::string cause = read_chunks(stored); !cause.empty())
        return damaged(std::move(cause));
    return stored;
}

/// Chunks lie in the order in which the radio brought them. What follows the last one means nothing. mkeeprom.tcl
/// does not pad an image's last chunk, so its file may end inside that one.
std::string Eeprom::read_chunks(StoredImage& stored) const {
    std::vector<bool> seen(chunks_for(stored.image.size));
    std::size_t missing = seen.size();
    stored.image.pixels.resize(seen.size() * chunk_data);
    for (const int number : stored.pages) {
        const ByteView bytes = page(number);
        for (std::size_t at = number == stored.first_page ? chunk_size : 0;
             missing > 0 && at + 2 < bytes.size() && at + chunk_size <= page_size; at += chunk_size) {
            const std::size_t chunk = word(bytes, at);
            if (chunk == free_mark)
                continue;
            if (chunk >= seen.size())
                return format_text("page {} has chunk {}, and the image has {}", number, chunk, seen.size());
            const std::size_t length = std::min(chunk_data, packed_size(stored.image.size) - chunk * chunk_data);
            if (at + 2 + length > bytes.size())
                break;
            missing -= seen[chunk] ? 0 : 1;
            seen[chunk] = true;
            std::copy_n(&bytes[at + 2], length, &stored.image.pixels[chunk * chunk_data]);
        }
    }
    stored.image.pixels.resize(packed_size(stored.image.size));
    if (missing > 0)
        return format_text("it lacks {}, starting with chunk {}", counted(missing, "chunk"),
                           std::find(seen.begin(), seen.end(), false) - seen.begin());
    return {};
}

std::vector<StoredImage> Eeprom::images() const {
    std::vector<StoredImage> all;
    std::map<int, int> claims;
    for (int number = first_; number < end_; ++number)
        if (mark(number) == image_mark)
            for (const int claimed : all.emplace_back(read(number)).pages)
                ++claims[claimed];
    for (StoredImage& stored : all)
        for (const int claimed : stored.pages)
            if (claims[claimed] > 1 && stored.damage.empty())
                stored.damage = format_text("it shares page {} with another image", claimed);
    return all;
}

bool Eeprom::unclaimed(int page_number) const {
    return page_number >= first_ && page_number < end_ && page(page_number).size() == page_size &&
           !claims_.contains(page_number);
}

void Eeprom::note_if_free(int page_number) {
    if (unclaimed(page_number) && mark(page_number) == free_mark)
        free_.insert(page_number);
}

std::vector<int> Eeprom::free_pages() const {
    return {free_.begin(), free_.end()};
}

std::vector<int> Eeprom::foreign_pages() const {
    std::vector<int> pages;
    for (int number = first_; number < end_; ++number)
        if (unclaimed(number) && !free_.contains(number))
            pages.push_back(number);
    return pages;
}

std::vector<int> Eeprom::add(const LcdImage& image, int lowest_page) {
    const auto needed = static_cast<std::size_t>(pages_for(image.size));
    std::vector<int> pages;
    for (auto free = free_.lower_bound(lowest_page); free != free_.end() && pages.size() < needed; ++free)
        pages.push_back(*free);
    if (pages.size() < needed)
        throw bad_input(format_text("{} needs {}, and the image area has {} free", quote(image.label.text()),
                                    counted(needed, "page"), pages.size()),
                        format_text("purge an image, or make room with --pages {}",
                                    end_ - first_ + pages_for(image.size) - count_of(pages)));
    for (const int number : pages) {
        free_.erase(number);
        claims_[number] = 1;
    }

    Bytes chunks;
    append_word(chunks, image_mark);
    append_word(chunks, needed);
    for (std::size_t i = 0; i < table_entries; ++i)
        append_word(chunks, i < needed ? static_cast<std::size_t>(pages[i]) : 0);
    append_word(chunks, chunks_for(image.size));
    append(chunks, Bytes{low_byte(image.size.width), low_byte(image.size.height)});
    append(chunks, image.label.bytes);
    for (std::size_t at = 0; at < image.pixels.size(); at += chunk_data) {
        append_word(chunks, at / chunk_data);
        append(chunks, ByteView(image.pixels).subspan(at, std::min(chunk_data, image.pixels.size() - at)));
    }
    constexpr std::size_t used_a_page = chunks_a_page * chunk_size;
    chunks.resize(needed * used_a_page, 0xFF);
    for (std::size_t i = 0; i < needed; ++i) {
        std::fill_n(dump_.begin() + start_of(pages[i]), page_size, 0xFF);
        std::copy_n(&chunks[i * used_a_page], used_a_page, dump_.begin() + start_of(pages[i]));
    }
    return pages;
}

void Eeprom::purge(const StoredImage& image) {
    for (const int number : image.pages) {
        if (--claims_[number] <= 0)
            claims_.erase(number);
        const bool could_be_ours =
            image.damage.empty() || (number >= first_ && number < end_ && mark(number) < chunks_for(image.image.size));
        if (number == image.first_page || (could_be_ours && !claims_.contains(number)))
            std::fill_n(dump_.begin() + start_of(number), page(number).size(), 0xFF);
        note_if_free(number);
    }
}

} // namespace idisp::picos
