#pragma once

#include "idisp/display/content.hpp"
#include "idisp/display/index.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/os/files.hpp"

#include <memory>

namespace idisp::layout {

/// The images that a layout reads, each converted once, and the bitmaps that it sends, each stored once.
class Artwork {
public:
    /// `written_out` are the layout's own "bitmaps", which take the first slots as they are.
    Artwork(Source& source, os::Path folder, std::vector<Bitmap> written_out);

    struct Loaded {
        std::shared_ptr<const Bitmap>
            pixels; ///< Null if the face is not an image, or after reporting why it cannot be read.
        Size size;  ///< Of the whole image.
    };
    /// A picture needs only the pixels that can be on the screen. A button or slider needs all.
    enum class Extent : std::uint8_t { screenful, whole };
    Loaded load(const Face& face, const ImageOptions& options, Extent extent);

    /// The slot with these pixels, in order of first use.
    display::Slot store(Bitmap bitmap);

    /// The slot that a "bitmap" number means, if the layout has written that one out.
    [[nodiscard]] std::optional<display::Slot> written_out(display::BitmapNumber number) const;

    [[nodiscard]] const std::vector<Bitmap>& bitmaps() const { return bitmaps_; }

    /// Every file asked for, found or not, in order of first use.
    [[nodiscard]] const std::vector<os::Path>& files() const { return files_; }

private:
    struct Conversion {
        ImageOptions options;
        Extent extent;
        Loaded result;
    };

    Loaded convert(const Face& face, const os::Path& path, const ImageOptions& options, Extent extent);

    Source& source_;
    os::Path folder_;
    std::vector<Bitmap> bitmaps_;
    std::size_t written_out_;
    std::multimap<display::ContentHash, display::Slot> slots_;
    std::multimap<os::Path, Conversion> conversions_;
    std::int64_t converted_pixels_ = 0;
    std::vector<os::Path> files_;
};

} // namespace idisp::layout
