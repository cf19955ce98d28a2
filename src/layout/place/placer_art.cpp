// The part of the placer for what is blended with the things beneath it.
#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/pictures.hpp"
#include "idisp/layout/place/placer.hpp"
#include "idisp/text/paragraph.hpp"

namespace idisp::layout {
namespace {

using display::screen_area;

/// A text in one colour, with its coverage as alpha.
struct Ink {
    Image image;
    Point origin;
};

/// Without `align`, a line starts on the side from which its script is read.
Ink ink_of(const text::Paragraphs& text, Rect block, std::optional<Align> align, Rgba color, int font_size) {
    const int overhang = 2 * font_size;
    const Rect area = Rect{block.x - overhang, block.y - overhang,
                           std::max(block.width, text.size().width) + 2 * overhang, text.size().height + 2 * overhang}
                          .intersect(screen_area);
    text::Coverage coverage(area.size());
    for (std::size_t i = 0; i < text.lines().size(); ++i) {
        const text::Paragraphs::Line& line = text.lines()[i];
        const int x = block.x + offset_for(align.value_or(line.right_to_left ? Align::end : Align::start),
                                           block.width - line.width);
        text.draw(coverage, i, {x - area.x, block.y - area.y});
    }
    const Rect inked = coverage.bounds_without(0);
    return {coverage.crop(inked).map([&](std::uint8_t alpha) {
                return Rgba{color.r, color.g, color.b, alpha};
            }),
            {area.x + inked.x, area.y + inked.y}};
}

Ink caption_of(const Item& button, const text::Paragraphs& text, Rect box, Rgba default_color) {
    const Rect block = caption_box(button, text.size(), box);
    return ink_of(text, block, button.align.value_or(Align::middle), button.text_color.value_or(default_color),
                  button.font_size);
}

/// The shape is the image's transparency or, if it has none, its dark parts.
Rgba tinted(Rgba pixel, Rgba tint, bool has_transparency) {
    const int darkness = 255 - (299 * pixel.r + 587 * pixel.g + 114 * pixel.b + 500) / 1000;
    return {tint.r, tint.g, tint.b, has_transparency ? pixel.a : low_byte(darkness * pixel.a / 255)};
}

} // namespace

const Bitmap& Placer::beneath() {
    return (backdrop_ ? *backdrop_ : backdrop_.emplace(firmware_, artwork_.bitmaps())).of(screen_);
}

void Placer::add_patch(const Item& item, Patch patch) {
    constexpr std::int64_t most_pixels = 100'000'000;
    if (art_pixels_ += patch.pixels.size().area(); art_pixels_ > most_pixels)
        source_.fail(item.at, "the texts and pictures up to here have more than 100 megapixels",
                     "use fewer or smaller ones: a display stores less than four");
    const Rect box = patch.box();
    patch.item = &item;
    if (!box.empty())
        screen_.push_back({{{ObjectType::picture, item.id, box, {}}, {}}, &item, item.at, box, std::move(patch)});
}

void Placer::place_rounded_box(const Item& item, Rect box, int radius, Rgba color) {
    constexpr std::int64_t largest_patch = 1600; // a small one is best sent together with its neighbours
    if (box.intersect(screen_area).empty())
        return;
    box = box.intersect({0, 0, 4 * screen_area.width, 4 * screen_area.height});
    RoundedBox shape = RoundedBox::make(box, radius, item.border, color, item.border_color.value_or(black), beneath());
    art_pixels_ += shape.corners.size().area();
    if (shape.corner > 0 && box.size().area() <= largest_patch && firmware_.bitmap_area().contains(box))
        add_patch(item, {box.origin(), shape.at_size(box.size())});
    else
        screen_.push_back({{{ObjectType::picture, item.id, box, {}}, {}}, &item, item.at, {}, std::move(shape)});
}

void Placer::place_soft_picture(const Item& item) {
    const Artwork::Loaded loaded = artwork_.load(item.face, item);
    if (!loaded.soft)
        return;
    const Rect whole = picture_box(item, loaded.size);
    Image image(whole.intersect(screen_area).size());
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const Rgba source = loaded.soft->at(x / item.scale, y / item.scale);
            const Rgba pixel = item.tint ? tinted(source, *item.tint, loaded.has_transparency) : source;
            image.at(x, y) = item.background ? mix(*item.background, pixel, pixel.a) : pixel;
        }
    }
    add_patch(item, blend(image, whole.origin(), beneath(), firmware_.bitmap_area(), item.image_options.dither));
}

std::optional<text::Paragraphs> Placer::set_text(const Item& item, std::optional<int> wrap_width) {
    std::vector<text::Typeface*> faces = artwork_.fonts_of(item);
    try {
        if (!faces.empty())
            return text::Paragraphs(item.unicode, std::move(faces), item.font_size, wrap_width, item.vspacing);
    } catch (const Error& error) {
        source_.error(item.text_at, error);
    }
    return std::nullopt;
}

void Placer::place_font_label(const Item& item) {
    const auto text = set_text(item, item.width);
    if (!text)
        return;
    const Rect box = item.box(text->size());
    // A line is higher than its ink, so a box that is as high as the font's size has room for it.
    const int slack = text->size().height / count_of(text->lines()) - item.font_size;
    check_label_fits(item, box, Rect::at(box.origin(), {text->size().width, text->size().height - slack}));
    if (item.background)
        add(item, ObjectType::rectangle, box,
            encode_data(display::RectangleData{to_rgb565(*item.background)}, firmware_));
    const int y = box.y + (box.height - text->size().height) * number_of(item.valign.value_or(Align::start)) / 2;
    const Ink ink = ink_of(*text, {box.x, y, box.width, text->size().height}, item.align, item.color.value_or(black),
                           item.font_size);
    add_patch(item, blend(ink.image, ink.origin, beneath(), firmware_.bitmap_area()));
}

void Placer::place_font_button(const Item& item) {
    const auto text = set_text(item, item.width ? std::optional(*item.width - caption_margin) : std::nullopt);
    if (!text)
        return;
    if (item.face.given())
        return place_font_image_button(item, *text);
    const Rect box = item.box(default_button_size(text->size()));
    if (!check_generated_size(item, box))
        return;
    warn_if_off_screen(item, box);
    if (text->size().width > box.width || count_of(text->lines()) * item.font_size > box.height)
        source_.warn(item.text_at,
                     format_text("the text needs {} pixels and overflows its {} button", to_text(text->size()),
                                 to_text(box.size())),
                     R"(make the button larger, or lower "size")");
    const Rgba color = item.color.value_or(default_face_color);
    const int radius = item.radius.value_or(default_radius);
    place_rounded_box(item, box, radius, color);
    add_touch_area(item, box, radius, color);
    const Ink ink = caption_of(item, *text, box, contrast_to(color));
    add_patch(item, blend(ink.image, ink.origin, beneath(), firmware_.bitmap_area()));
}

/// The caption is drawn into both images.
void Placer::place_font_image_button(const Item& item, const text::Paragraphs& caption) {
    std::array<std::optional<Look>, 2> looks{look_of(item.face, item),
                                             look_of(item.pressed.given() ? item.pressed : item.face, item)};
    if (!looks[0] || !looks[0]->pixels || !looks[1] || !looks[1]->pixels)
        return;
    const auto enlarged = [&](const Bitmap& face) {
        return Size{std::min(face.width(), 16384) * item.scale, std::min(face.height(), 16384) * item.scale};
    };
    const Rect box = item.box(enlarged(*looks[0]->pixels));
    const Ink ink = caption_of(item, caption, box, black);
    for (std::optional<Look>& look : looks) {
        const Size visible = Rect::at(item.origin, enlarged(*look->pixels)).intersect(screen_area).size();
        Patch face{item.origin, enlarged_part(*look->pixels, item.scale, Rect::at({}, visible))};
        Bitmap with_face = beneath();
        face.draw_on(with_face);
        blend(ink.image, ink.origin, with_face, face.box()).draw_on(face.pixels, face.origin);
        look->pixels = std::move(face.pixels);
    }
    display::ButtonData button;
    button.target = item.target;
    if (looks[0]->pixels->size().area() > 0)
        add_button(item, button, box, std::move(*looks[0]), std::move(*looks[1]));
}

void Placer::add_touch_area(const Item& item, Rect box, int radius, Rgba color) {
    if (layout_.is_only_drawn(item, screen_number_, firmware_)) // so it needs no faces
        return;
    touch_areas_.push_back({screen_.size(), radius, color});
    display::ButtonData button;
    button.target = item.target;
    screen_.push_back(
        {{{sent_as(item.type), item.id, box, encode_data(button, firmware_)}, {}}, &item, item.at, {}, {}, true});
}

void Placer::make_press_faces() {
    for (const TouchArea& area : std::exchange(touch_areas_, {})) {
        Placed& placed = screen_[area.index];
        PressFaces faces =
            PressFaces::make(placed.object().box, area.radius, area.color, beneath(), firmware_.bitmap_area());
        display::ButtonData button;
        button.target = placed.item->target;
        button.scale = faces.scale;
        placed.linkable.object.data = encode_data(button, firmware_);
        placed.linkable.slots = {artwork_.store(std::move(faces.up)), artwork_.store(std::move(faces.down))};
    }
}

} // namespace idisp::layout
