#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"

namespace idisp::layout {

struct Picture : TypeDefaults {
    ImageSource image;
    int scale = 1;
    std::optional<Align> align;
    std::optional<Align> valign;

    static ItemType type();
    static Picture read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    [[nodiscard]] std::vector<ImageSource> images() const { return {image}; }

private:
    void place_numbered(const Item& item, ScreenBuilder& screen, intelligent::BitmapNumber number) const;
    void place_in_tiles(const Item& item, ScreenBuilder& screen) const;
    void place_blended(const Item& item, ScreenBuilder& screen) const;
    /// Where an image of this size goes.
    Rect box_for(const Item& item, ScreenBuilder& screen, Size image_size) const;
};

} // namespace idisp::layout
