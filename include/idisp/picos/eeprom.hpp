#pragma once

#include "idisp/picos/lcd.hpp"

#include <map>
#include <set>

namespace idisp::picos {

constexpr std::size_t page_size = 8192;
constexpr int most_pages = 8192;

/// The pages that are set aside for images. A count of 0 means all to the end, as in `lcdg_im_init`.
struct Area {
    int first_page = 0;
    int pages = 0;
};

/// An image in an EEPROM, or the remains of one.
struct StoredImage {
    int first_page = 0;
    std::vector<int> pages;
    LcdImage image;     ///< Without pixels if it is damaged.
    std::string damage; ///< Empty if it is whole.
};

int pages_for(Size size);

/// A dump of an EEPROM from address 0.
class Eeprom {
public:
    /// Throws if the area starts beyond the dump.
    Eeprom(Bytes dump, Area area);

    /// Erased, and ending with the area.
    static Eeprom erased(Area area);

    [[nodiscard]] const Bytes& bytes() const { return dump_; }

    /// In the order of their first pages.
    [[nodiscard]] std::vector<StoredImage> images() const;
    [[nodiscard]] std::vector<int> free_pages() const;

    /// Pages in use by something that is not an image.
    [[nodiscard]] std::vector<int> foreign_pages() const;

    /// Takes the lowest free pages from `lowest_page` on, and returns them. Throws if there are too few.
    std::vector<int> add(const LcdImage& image, int lowest_page = 0);

    /// Erases the image's pages, except any that a damaged page table only claims.
    void purge(const StoredImage& image);

private:
    [[nodiscard]] ByteView page(int number) const;
    [[nodiscard]] std::uint16_t mark(int page_number) const;
    [[nodiscard]] StoredImage read(int first_page) const;
    [[nodiscard]] std::string read_chunks(StoredImage& stored) const;
    [[nodiscard]] bool unclaimed(int page_number) const;
    void note_if_free(int page_number);

    Bytes dump_;
    int first_;
    int end_;
    std::map<int, int> claims_; ///< How many images list each page.
    std::set<int> free_;
};

/// Whether a file is a single .lcd image rather than a dump.
bool is_lcd_file(ByteView file);

} // namespace idisp::picos
