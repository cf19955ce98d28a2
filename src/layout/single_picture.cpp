#include "idisp/layout/compile.hpp"

#include "idisp/layout/place/tiles.hpp"

namespace idisp::layout {
namespace {

using intelligent::ObjectType;

/// The firmwares read a rectangle's colour in different byte orders. So the only rectangle is black, and every other
/// colour comes from a bitmap.
class PictureScreen {
public:
    explicit PictureScreen(const intelligent::Firmware& firmware) {
        content_.firmware = &firmware;
        content_.screens.emplace_back();
        add(ObjectType::rectangle, intelligent::screen_area, intelligent::RectangleData{Rgb565::black});
    }

    void add_bitmap(const Bitmap& bitmap, Point origin, int scale) {
        std::vector<Bitmap>& bitmaps = content_.bitmaps;
        const auto found = std::find(bitmaps.begin(), bitmaps.end(), bitmap);
        const auto slot = static_cast<std::size_t>(found - bitmaps.begin());
        if (slot == bitmaps.size())
            bitmaps.push_back(bitmap);
        add(ObjectType::picture, enlarged_box(origin, bitmap.size(), scale), intelligent::PictureData{{}, scale});
        content_.screens[0].back().slots = {static_cast<intelligent::Slot>(slot)};
    }

    /// Fills the box with one row or column of large pixels. If they leave a rest, they are drawn again from the box's
    /// other end.
    void add_flat(Rect box, Rgb565 color) {
        if (box.empty())
            return;
        const int side = std::min(box.width, box.height);
        const Bitmap line({box.width / side, box.height / side}, color);
        const Point shifted{box.x + box.width % side, box.y + box.height % side};
        add_bitmap(line, box.origin(), side);
        if (shifted != box.origin())
            add_bitmap(line, shifted, side);
    }

    intelligent::Content take() && { return std::move(content_); }

private:
    void add(ObjectType type, Rect box, const intelligent::ObjectData& data) {
        std::vector<intelligent::LinkableObject>& objects = content_.screens[0];
        const auto id = static_cast<intelligent::ObjectId>(objects.size() + 1);
        objects.push_back({.object = {type, id, box, encode_data(data, *content_.firmware)}, .slots = {}});
    }

    intelligent::Content content_;
};

} // namespace

Compiled single_picture(const Bitmap& picture, Rgb565 backdrop, const intelligent::Firmware* firmware) {
    Compiled compiled;
    compiled.firmware_is_named = firmware != nullptr;
    compiled.firmware = firmware != nullptr ? firmware : &intelligent::documented_firmware;
    compiled.text = R"({"screens": [{"objects": []}]})"; // which tells a running command that nothing has a name

    const intelligent::Firmware& strictest = firmware != nullptr ? *firmware : intelligent::published_firmware;
    PictureScreen screen(*compiled.firmware);
    if (backdrop != Rgb565::black)
        screen.add_flat(strictest.bitmap_area(), backdrop);
    const Rect used = picture.bounds_without(backdrop);
    const Point corner = centred(picture.size(), intelligent::screen_area.size());
    const Point origin{corner.x + used.x, corner.y + used.y};
    for (const Tile& tile : cut_into_tiles(picture.crop(used), origin, 1, strictest)) {
        if (!tile.color)
            screen.add_bitmap(*tile.bitmap, tile.box.origin(), tile.scale);
        else if (tile.color != backdrop)
            screen.add_flat(tile.box.intersect(strictest.bitmap_area()), *tile.color);
    }
    compiled.content = std::move(screen).take();
    return compiled;
}

} // namespace idisp::layout
