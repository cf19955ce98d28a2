#pragma once

#include "idisp/display/content.hpp"
#include "idisp/display/index.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/os/files.hpp"

#include <map>
#include <memory>

namespace idisp::text {
class FontShelf;
struct FontFile;
} // namespace idisp::text

namespace idisp::layout {

/// The images and fonts that a layout reads, each once, and the bitmaps that it sends, each stored once.
class Artwork {
public:
    /// `written_out` are the layout's own "bitmaps", which take the first slots as they are.
    Artwork(Source& source, os::Path folder, std::vector<Bitmap> written_out);
    Artwork(const Artwork&) = delete;
    Artwork& operator=(const Artwork&) = delete;
    ~Artwork();

    /// Starts on the layout's SVG icons in the background: each needs a program to be run, which takes longer than all
    /// the rest of a layout.
    void start_on_icons(const Layout& layout);

    /// A picture needs only the pixels that can be on the screen, and a button or slider needs all. `soft` is a
    /// screenful whose edges are still to be blended.
    enum class Form : std::uint8_t { screenful, whole, soft };
    static Form form_for(const Item& item);
    struct Loaded {
        std::shared_ptr<const Bitmap> pixels = {};
        std::shared_ptr<const Image> soft = {}; ///< In place of `pixels`.
        Size size = {};                         ///< Of the whole image.
        bool has_transparency = false;          ///< In the file itself.
        std::vector<Flaw> flaws = {};
    };
    /// Empty if the face is not an image, or after reporting why it cannot be read.
    Loaded load(const Face& face, const Item& item);
    /// Empty after reporting why one of the item's fonts cannot be opened.
    std::vector<text::FontFile> fonts_of(const Item& item);
    text::FontShelf& fonts() { return *fonts_; }

    /// The slot with these pixels, in order of first use.
    display::Slot store(Bitmap bitmap);
    /// The slot that a "bitmap" number means, if the layout has written that one out.
    [[nodiscard]] std::optional<display::Slot> written_out(display::BitmapNumber number) const;

    [[nodiscard]] const std::vector<Bitmap>& bitmaps() const { return bitmaps_; }
    /// Every file asked for, found or not: the images in order of first use, and then the fonts.
    [[nodiscard]] std::vector<os::Path> files() const;

private:
    struct Conversion {
        ImageOptions options;
        Form form;
        Loaded result;
    };
    struct Icons;

    [[nodiscard]] os::Path path_of(const Face& face) const;
    void report_unreadable(const Face& face, const Error& error);

    Source& source_;
    os::Path folder_;
    std::vector<Bitmap> bitmaps_;
    std::size_t written_out_;
    std::multimap<display::ContentHash, display::Slot> slots_;
    std::multimap<os::Path, Conversion> conversions_;
    std::int64_t converted_pixels_ = 0;
    std::vector<os::Path> files_;
    std::unique_ptr<text::FontShelf> fonts_;
    std::unique_ptr<Icons> icons_;
};

} // namespace idisp::layout
