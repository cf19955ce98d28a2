#include "idisp/base/format.hpp"
#include "idisp/layout/align.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/place/tiles.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/types/image_keys.hpp"
#include "idisp/layout/types/lettering.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {
namespace {

bool is_black_icon(const Image& image) {
    const auto is_black_or_clear = [](Rgba pixel) { return pixel.a == 0 || pixel.r + pixel.g + pixel.b == 0; };
    return std::all_of(image.pixels().begin(), image.pixels().end(), is_black_or_clear);
}

struct Picture : Details {
    ImageSource image;
    int scale = 1;
    std::optional<Align> align;
    std::optional<Align> valign;

    static Picture read(KeyReader& keys) {
        Picture picture;
        picture.image = read_image(keys);
        picture.scale = keys.integer("scale").value_or(1);
        picture.align = keys.choice<Align>("align");
        picture.valign = keys.choice<Align>("valign");
        picture.image.options.tint = keys.color("tint");
        const bool is_tinted = picture.image.options.tint.has_value();
        const bool has_own_edges = picture.image.options.background || keys.has("alpha_threshold");
        const bool blends = is_tinted || (picture.image.is_svg() && !has_own_edges);
        picture.image.form = blends ? ImageSource::Form::soft : ImageSource::Form::screenful;
        if (!keys.has("bitmap"))
            keys.fields().require("image");

        note_idle_image_options(keys);
        if (is_tinted)
            keys.idle({"alpha_threshold"}, R"(beside "tint")", "keep one of them");
        note_idle_alignment(keys, false);
        return picture;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        if (image.bitmap)
            place_numbered(item, screen, *image.bitmap);
        else if (image.form == ImageSource::Form::soft)
            place_blended(item, screen);
        else
            place_in_tiles(item, screen);
    }

    [[nodiscard]] std::vector<ImageSource> images() const override { return {image}; }

private:
    void place_numbered(const Item& item, ScreenBuilder& screen, intelligent::BitmapNumber number) const {
        const Rect box = item.box({});
        screen.warn_if_off_screen(item, box);
        if (Placed* placed = screen.add(item, ObjectType::picture, box, intelligent::PictureData{number, scale})) {
            placed->linkable.slots = {screen.artwork().written_out(number)};
            placed->bitmap_box = box;
            placed->has_numbered_bitmap = true;
        }
    }

    void place_in_tiles(const Item& item, ScreenBuilder& screen) const {
        const Artwork::Loaded loaded = screen.artwork().load(image);
        if (!loaded.pixels)
            return;
        const Rect whole = box_for(item, screen, loaded.size);
        for (const Tile& tile : cut_into_tiles(*loaded.pixels, whole.origin(), scale, screen.firmware())) {
            if (tile.color) {
                screen.add_rectangle(item, tile.box, *tile.color);
                continue;
            }
            const bool is_all_of_it = tile.box == whole && whole.origin() == item.box(whole.size()).origin();
            const Rect box = is_all_of_it ? item.box(whole.size()) : tile.box;
            if (Placed* placed = screen.add(item, ObjectType::picture, box, intelligent::PictureData{{}, tile.scale})) {
                placed->linkable.slots = {screen.artwork().store(*tile.bitmap)};
                placed->bitmap_box = tile.box;
            }
        }
    }

    void place_blended(const Item& item, ScreenBuilder& screen) const {
        const Artwork::Loaded loaded = screen.artwork().load(image);
        if (!loaded.soft)
            return;
        const Rect whole = box_for(item, screen, loaded.size);
        const std::optional<Rgba> background = image.options.background;
        std::optional<Rgba> ink;
        if (!image.options.tint && screen.theme().is_chosen() &&
            is_black_icon(*loaded.soft)) // a dark screen would hide it
            ink = screen.text_color(std::nullopt, background, whole);
        Image shown(whole.intersect(intelligent::screen_area).size());
        for (int y = 0; y < shown.height(); ++y) {
            for (int x = 0; x < shown.width(); ++x) {
                Rgba pixel = loaded.soft->at(x / scale, y / scale);
                if (ink)
                    pixel = {ink->r, ink->g, ink->b, pixel.a};
                shown.at(x, y) = background ? mix(*background, pixel, pixel.a) : pixel;
            }
        }
        screen.add_patch(item, blend(shown, whole.origin(), screen.beneath(), screen.firmware().bitmap_area(),
                                     image.options.dither));
    }

    /// Where an image of this size goes.
    Rect box_for(const Item& item, ScreenBuilder& screen, Size image_size) const {
        const Size size = enlarged_box({}, image_size, scale).size();
        const Rect whole = aligned(size, item.box(size), align.value_or(Align::start), valign.value_or(Align::start));
        screen.image_boxes()[&item] = whole;
        screen.warn_if_off_screen(item, whole, true);
        if (item.size_is_own && !align && !valign && item.box(size) != whole)
            screen.source().warn(item.at,
                                 format_text(R"("width" and "height" do not resize this {} image)", to_text(size)),
                                 format_text(R"(for that, write "resize": "{}")", to_text(item.box(size).size())));
        return whole;
    }
};

} // namespace

ItemType picture_type() {
    const Keys keys{
        image_scale_key(),
        Key::choice("align", align_names, "Where the image stands in the width. Default: left."),
        Key::choice("valign", valign_names, "Where the image stands in the height. Default: top."),
        Key::color("tint", "Draw the image's shape in this one colour, with smooth edges."),
    };
    return read_as<Picture>({.name = "picture", .sent_as = ObjectType::picture, .keys = image_keys() + keys});
}

} // namespace idisp::layout
