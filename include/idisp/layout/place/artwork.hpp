#pragma once

#include "idisp/image/decode.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/os/files.hpp"
#include "idisp/protocols/intelligent/content.hpp"
#include "idisp/protocols/intelligent/index.hpp"

#include <map>
#include <memory>

namespace idisp::text {
class FontShelf;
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

    struct Loaded {
        std::shared_ptr<const Bitmap> pixels = {};
        std::shared_ptr<const Image> soft = {}; ///< In place of `pixels`.
        Size size = {};                         ///< Of the whole image.
        std::vector<Flaw> flaws = {};
    };
    /// Empty if the source is not a file, or after reporting why it cannot be read.
    Loaded load(const ImageSource& image);
    text::FontShelf& fonts() { return *fonts_; }
    /// Each style is drawn once.
    const ButtonFaces& button_faces(const FaceStyle& style);

    /// The slot with these pixels, in order of first use.
    intelligent::Slot store(Bitmap bitmap);
    /// The slot that a "bitmap" number means, if the layout has written that one out.
    [[nodiscard]] std::optional<intelligent::Slot> written_out(intelligent::BitmapNumber number) const;

    [[nodiscard]] const std::vector<Bitmap>& bitmaps() const { return bitmaps_; }
    /// Null for no slot.
    [[nodiscard]] const Bitmap* find(std::optional<intelligent::Slot> slot) const {
        return slot ? &bitmaps_.at(static_cast<std::size_t>(*slot)) : nullptr;
    }
    /// Every file asked for, found or not: the images in order of first use, and then the fonts.
    [[nodiscard]] std::vector<os::Path> files() const;

private:
    struct Conversion {
        ImageOptions options;
        ImageSource::Form form;
        Loaded result;
    };
    struct Icons;

    [[nodiscard]] os::Path path_of(const ImageSource& image) const;
    void report_unreadable(const ImageSource& image, const Error& error);

    Source& source_;
    os::Path folder_;
    std::vector<Bitmap> bitmaps_;
    std::size_t written_out_;
    std::multimap<intelligent::ContentHash, intelligent::Slot> slots_;
    std::multimap<os::Path, Conversion> conversions_;
    std::int64_t converted_pixels_ = 0;
    std::vector<os::Path> files_;
    std::vector<ButtonFaces> button_faces_;
    std::unique_ptr<text::FontShelf> fonts_;
    std::unique_ptr<Icons> icons_;
};

} // namespace idisp::layout
