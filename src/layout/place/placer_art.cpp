// The part of the placer for what is blended with the things beneath it.
#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/font_text.hpp"
#include "idisp/layout/place/placer.hpp"

namespace idisp::layout {
namespace {

using display::screen_area;

constexpr int smallest_font_size = 4;

Rect label_box(const Item& label, const text::Paragraphs& text) {
    return label.box(text.size());
}

FontText label_text(const Item& label, text::Paragraphs text) {
    const Rect box = label_box(label, text);
    const int spare = box.height - text.size().height;
    const int y = box.y + spare * number_of(label.valign.value_or(Align::start)) / 2;
    const Rect block{box.x, y, box.width, text.size().height};
    return {.paragraphs = std::move(text), .block = block, .align = label.align};
}

FontText caption_text(const Item& button, text::Paragraphs text, Rect box) {
    const Rect block = caption_box(button, text.size(), box);
    return {.paragraphs = std::move(text), .block = block, .align = button.align.value_or(Align::middle)};
}

/// `face` is what the caption has to stay on.
std::optional<TextFlaw> caption_flaw(const FontText& caption, Rect face, const display::Firmware& firmware) {
    if (auto flaw = caption.cut_word("button", caption_margin))
        return flaw;
    const Rect ink = caption.ink();
    if (ink.empty() || face.contains(ink))
        return cut_by_screen_edge(ink, firmware);
    // A centred caption needs as much room on one side as its accents and tails take on the other.
    const Rect block = caption.block;
    const int beside = std::max({0, block.x - ink.x, ink.right() - block.right()});
    const int above = std::max({0, block.y - ink.y, ink.bottom() - block.bottom()});
    const Size needed{block.width + 2 * beside, block.height + 2 * above};
    const Size enough{std::max(needed.width, ink.right() - face.x), std::max(needed.height, ink.bottom() - face.y)};
    return overflow(needed, face.size(), "button", enough);
}

Patch blend(const FontText& text, Rgba color, const Bitmap& beneath, Rect area) {
    Point origin;
    const Image pixels = text.draw(color, origin);
    return layout::blend(pixels, origin, beneath, area);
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

void Placer::count_art(const Item& item, Size size) {
    constexpr std::int64_t most_pixels = 100'000'000;
    art_pixels_ += size.area();
    if (art_pixels_ > most_pixels)
        source_.fail(item.at, "the texts, pictures and round corners up to here have more than 100 megapixels",
                     "use fewer or smaller ones: a display stores less than four");
}

void Placer::add_patch(const Item& item, Patch patch) {
    count_art(item, patch.pixels.size());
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
    count_art(item, shape.corners.size());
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
    add_patch(item,
              layout::blend(image, whole.origin(), beneath(), firmware_.bitmap_area(), item.image_options.dither));
}

void Placer::place_font_text(const Item& item) {
    text::TextFormat format{.fonts = artwork_.fonts_of(item), .size = item.font_size, .line_gap = item.vspacing};
    if (format.fonts.empty())
        return;
    const int margin = item.type == ItemType::label ? 0 : caption_margin;
    if (item.width)
        format.wrap_width = *item.width - margin;
    const Typesetter set_in_size = [&](int size) {
        format.size = size;
        return text::Paragraphs(item.unicode, artwork_.fonts(), format);
    };
    try {
        set_in_size(item.font_size);
    } catch (const Error& error) {
        return source_.error(item.text_at, error);
    }
    if (item.type == ItemType::label)
        place_font_label(item, set_in_size);
    else if (item.face.given())
        place_font_image_button(item, set_in_size);
    else
        place_font_button(item, set_in_size);
}

void Placer::place_font_label(const Item& item, const Typesetter& set_in_size) {
    const TextSize size{.key = "size", .value = item.font_size, .least = smallest_font_size};
    warn_unless_text_fits(source_, item.text_at, size, [&](int font_size) -> std::optional<TextFlaw> {
        const FontText text = label_text(item, set_in_size(font_size));
        if (auto flaw = text.cut_word("box", 0))
            return flaw;
        // A line is higher than its ink, so a box that is as high as the font's size has room for it.
        const Size whole = text.paragraphs.size();
        const int slack = whole.height / count_of(text.paragraphs.lines()) - font_size;
        return label_flaw(item, label_box(item, text.paragraphs), {whole.width, whole.height - slack}, text.ink());
    });
    const FontText text = label_text(item, set_in_size(item.font_size));
    if (item.background)
        add(item, ObjectType::rectangle, label_box(item, text.paragraphs),
            encode_data(display::RectangleData{to_rgb565(*item.background)}, firmware_));
    add_patch(item, blend(text, item.color.value_or(black), beneath(), firmware_.bitmap_area()));
}

void Placer::place_font_button(const Item& item, const Typesetter& set_in_size) {
    const auto box_for = [&](const text::Paragraphs& text) { return item.box(default_button_size(text.size())); };
    const text::Paragraphs text = set_in_size(item.font_size);
    const Rect box = box_for(text);
    if (!check_generated_size(item, box))
        return;
    warn_if_off_screen(item, box);
    const TextSize size{.key = "size", .value = item.font_size, .least = smallest_font_size};
    warn_unless_text_fits(source_, item.text_at, size, [&](int font_size) {
        const text::Paragraphs other = set_in_size(font_size);
        return caption_flaw(caption_text(item, other, box_for(other)), box_for(other), firmware_);
    });
    const Rgba color = item.color.value_or(default_face_color);
    const int radius = item.radius.value_or(default_radius);
    place_rounded_box(item, box, radius, color);
    add_touch_area(item, box, radius, color);
    add_patch(item, blend(caption_text(item, text, box), item.text_color.value_or(contrast_to(color)), beneath(),
                          firmware_.bitmap_area()));
}

/// The caption is drawn into both images.
void Placer::place_font_image_button(const Item& item, const Typesetter& set_in_size) {
    std::array<std::optional<Look>, 2> looks{look_of(item.face, item),
                                             look_of(item.pressed.given() ? item.pressed : item.face, item)};
    if (!looks[0] || !looks[0]->pixels || !looks[1] || !looks[1]->pixels)
        return;
    const auto enlarged = [&](const Bitmap& face) {
        return Size{std::min(face.width(), 16384) * item.scale, std::min(face.height(), 16384) * item.scale};
    };
    const Rect image = Rect::at(item.origin, enlarged(*looks[0]->pixels));
    const Rect box = item.box(image.size());
    const TextSize size{.key = "size", .value = item.font_size, .least = smallest_font_size};
    warn_unless_text_fits(source_, item.text_at, size, [&](int font_size) {
        return caption_flaw(caption_text(item, set_in_size(font_size), box), image, firmware_);
    });
    const FontText caption = caption_text(item, set_in_size(item.font_size), box);
    for (std::optional<Look>& look : looks) {
        const Size visible = Rect::at(item.origin, enlarged(*look->pixels)).intersect(screen_area).size();
        Patch face{item.origin, enlarged_part(*look->pixels, item.scale, Rect::at({}, visible))};
        Bitmap with_face = beneath();
        face.draw_on(with_face);
        blend(caption, item.text_color.value_or(black), with_face, face.box()).draw_on(face.pixels, face.origin);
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
